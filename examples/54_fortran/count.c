int sample_count(void) { return 4; }
