// Prints what ICU's converter of the given name does with every code and every character:
//   D CODE POINT...   a code and the code points that it decodes to
//   E CODE POINT...   the code that those code points encode to
//   S POINT           an unmapped character whose substitute is single-byte in a mixed CCSID
//   A NAME            another name of the converter
// Numbers are hexadecimal. A code above FF is double-byte, and is given without its shifts.
#include <stdio.h>
#include <unicode/ucnv.h>
#include <unicode/ustring.h>
#include <unicode/utf16.h>

enum { SHIFT_OUT = 0x0e, SHIFT_IN = 0x0f, ROOM = 16, NO_CODE = -1 };

static UConverter *converter;
static UConverterType type;

static void printMapping(char kind, int code, const UChar *text, int length) {
  printf("%c %X", kind, code);
  for (int index = 0; index < length;) {
    UChar32 point;
    U16_NEXT(text, index, length, point);
    printf(" %X", point);
  }
  putchar('\n');
}

static int encode(const UChar *text, int length) {
  unsigned char bytes[ROOM];
  UErrorCode error = U_ZERO_ERROR;
  int size = ucnv_fromUChars(converter, (char *)bytes, ROOM, text, length, &error);
  if (U_FAILURE(error) || size == 0 || size > 4) return NO_CODE;
  if (size == 1) return bytes[0];
  return size == 2 ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[2];
}

static void printCode(int code) {
  char shifted[] = {SHIFT_OUT, code >> 8, code, SHIFT_IN};
  int size = code <= 0xff ? 1 : type == UCNV_DBCS ? 2 : 4;
  const char *bytes = shifted + (size == 1 ? 2 : size == 2 ? 1 : 0);
  UChar text[ROOM];
  UErrorCode error = U_ZERO_ERROR;
  int length = ucnv_toUChars(converter, text, ROOM, bytes, size, &error);
  if (U_FAILURE(error) || length == 0) return;
  printMapping('D', code, text, length);
  if (u_countChar32(text, length) > 1) printMapping('E', encode(text, length), text, length);
}

static void printCharacter(UChar32 point) {
  UChar text[2];
  int length = 0;
  U16_APPEND_UNSAFE(text, length, point);
  int code = encode(text, length);
  if (code != NO_CODE) {
    printMapping('E', code, text, length);
  } else if (type == UCNV_EBCDIC_STATEFUL) {
    UErrorCode error = U_ZERO_ERROR;
    ucnv_setFromUCallBack(converter, UCNV_FROM_U_CALLBACK_SUBSTITUTE, NULL, NULL, NULL, &error);
    if (encode(text, length) == 0x3f) printf("S %X\n", point);
    ucnv_setFromUCallBack(converter, UCNV_FROM_U_CALLBACK_STOP, NULL, NULL, NULL, &error);
  }
}

int main(int count, char **arguments) {
  UErrorCode error = U_ZERO_ERROR;
  converter = count == 2 ? ucnv_open(arguments[1], &error) : NULL;
  if (converter == NULL) return 1;
  type = ucnv_getType(converter);
  ucnv_setToUCallBack(converter, UCNV_TO_U_CALLBACK_STOP, NULL, NULL, NULL, &error);
  ucnv_setFromUCallBack(converter, UCNV_FROM_U_CALLBACK_STOP, NULL, NULL, NULL, &error);

  for (int index = 0; index < ucnv_countAliases(arguments[1], &error); index++) {
    printf("A %s\n", ucnv_getAlias(arguments[1], index, &error));
  }
  for (int code = 0; code <= 0xff && type != UCNV_DBCS; code++) printCode(code);
  if (type == UCNV_DBCS || type == UCNV_EBCDIC_STATEFUL) {
    for (int code = 0x4000; code <= 0xffff; code++) printCode(code);
  }
  for (UChar32 point = 0; point <= 0x10ffff; point++) {
    if (!U_IS_SURROGATE(point)) printCharacter(point);
  }
  return 0;
}
