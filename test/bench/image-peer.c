/* Times libtiff's G4 codec on the pages of a TIFF file, and prints the best decoding
   and encoding times in milliseconds. Only the strip calls are timed, and the output goes nowhere. */
#include <stdio.h>
#include <stdlib.h>
#include <tiffio.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static tmsize_t transfer(thandle_t handle, void *data, tmsize_t size) { return size; }
static toff_t seek(thandle_t handle, toff_t offset, int whence) { return offset; }
static int finish(thandle_t handle) { return 0; }
static toff_t length(thandle_t handle) { return 0; }

static double encode(void *pixels, tmsize_t size, uint32_t width, uint32_t height) {
  TIFF *out = TIFFClientOpen("out", "w", NULL, transfer, transfer, seek, finish, length, NULL, NULL);
  TIFFSetField(out, TIFFTAG_IMAGEWIDTH, width);
  TIFFSetField(out, TIFFTAG_IMAGELENGTH, height);
  TIFFSetField(out, TIFFTAG_BITSPERSAMPLE, 1);
  TIFFSetField(out, TIFFTAG_ROWSPERSTRIP, height);
  TIFFSetField(out, TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX4);
  double start = now();
  if (TIFFWriteEncodedStrip(out, 0, pixels, size) != size) exit(1);
  double time = now() - start;
  TIFFCleanup(out);
  return time;
}

int main(int argc, char **argv) {
  TIFF *in = TIFFOpen(argv[1], "r");
  double decoding = 0, encoding = 0;
  do {
    uint32_t width, height;
    TIFFGetField(in, TIFFTAG_IMAGEWIDTH, &width);
    TIFFGetField(in, TIFFTAG_IMAGELENGTH, &height);
    tmsize_t size = TIFFScanlineSize(in) * height;
    char *pixels = malloc(size);
    double bestDecoding = 1e9, bestEncoding = 1e9;
    for (int repeat = atoi(argv[2]); repeat > 0; repeat--) {
      double start = now();
      for (uint32_t strip = 0; strip < TIFFNumberOfStrips(in); strip++) {
        if (TIFFReadEncodedStrip(in, strip, pixels + strip * TIFFStripSize(in), -1) < 0) return 1;
      }
      double time = now() - start;
      if (time < bestDecoding) bestDecoding = time;
      time = encode(pixels, size, width, height);
      if (time < bestEncoding) bestEncoding = time;
    }
    decoding += bestDecoding;
    encoding += bestEncoding;
    free(pixels);
  } while (TIFFReadDirectory(in));
  printf("{\"decode\": %f, \"encode\": %f}\n", decoding, encoding);
  return 0;
}
