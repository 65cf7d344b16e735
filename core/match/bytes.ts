// Output as text, without losing the bytes that are not UTF-8: each becomes one of the lone surrogates U+DC80 to U+DCFF.
import { isUtf8 } from "node:buffer";

function sequenceLength(first: number): number {
  return first < 0x80 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
}

export function bytesToText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const units = Buffer.allocUnsafe(bytes.length * 2);
  let used = 0;
  for (let i = 0; i < bytes.length;) {
    const first = bytes[i];
    const end = i + sequenceLength(first);
    if (first >= 0xc2 && (bytes[i + 1] & 0xc0) === 0x80 && isUtf8(bytes.subarray(i, end))) {
      used += units.write(bytes.toString("utf8", i, end), used, "utf16le");
      i = end;
    } else {
      used = units.writeUInt16LE(first < 0x80 ? first : 0xdc00 + first, used);
      i++;
    }
  }
  return units.toString("utf16le", 0, used);
}

/** The inverse of `bytesToText`. */
export function textToBytes(text: string): Buffer {
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text));
  let used = 0;
  let from = 0;
  for (const { index } of text.matchAll(/[\udc80-\udcff]/gu)) {
    used += bytes.write(text.slice(from, index), used);
    bytes[used++] = text.charCodeAt(index) - 0xdc00;
    from = index + 1;
  }
  return bytes.subarray(0, used + bytes.write(text.slice(from), used));
}
