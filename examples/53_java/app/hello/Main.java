package hello;

import greeting.Greeting;

public final class Main {
  public static void main(String[] args) {
    System.out.println(Greeting.to(args.length > 0 ? args[0] : "world"));
  }
}
