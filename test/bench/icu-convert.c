// icu-convert FROM TO FILE [OUT]: prints the processor milliseconds that ICU takes to convert FILE
// in memory, into a buffer that it has used before.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unicode/ucnv.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

int main(int count, char **arguments) {
  FILE *file = fopen(arguments[3], "rb");
  fseek(file, 0, SEEK_END);
  long size = ftell(file);
  rewind(file);
  char *input = malloc(size), *output = malloc(size * 3), *end = output;
  if (fread(input, 1, size, file) != (size_t)size) return 1;

  UErrorCode error = U_ZERO_ERROR;
  UConverter *from = ucnv_open(arguments[1], &error), *to = ucnv_open(arguments[2], &error);
  double elapsed = 0;
  for (int round = 0; round < 2; round++) {
    const char *next = input;
    double start = now();
    end = output;
    ucnv_convertEx(to, from, &end, output + size * 3, &next, input + size, NULL, NULL, NULL, NULL,
                   1, 1, &error);
    elapsed = now() - start;
  }
  if (count > 4) fwrite(output, 1, end - output, fopen(arguments[4], "wb"));
  printf("%f\n", elapsed);
  return U_FAILURE(error);
}
