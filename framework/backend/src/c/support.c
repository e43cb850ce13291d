/* The primitives of the intermediate form, and the report of a run-time error. */

#if defined(__unix__) || defined(__APPLE__)
#define _POSIX_C_SOURCE 200112L
#define RM_THREADS
#include <pthread.h>
#endif
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __GNUC__
#define RM_RARE(condition) __builtin_expect(!!(condition), 0)
#define RM_FATAL __attribute__((noreturn, noinline, cold, unused)) static void
#define RM_INLINE __attribute__((always_inline, unused)) static inline
#define RM_SHARED __attribute__((noinline, unused)) static
#define RM_HERE ((uintptr_t)__builtin_frame_address(0))
#else
#define RM_RARE(condition) (condition)
#define RM_FATAL static void
#define RM_INLINE static inline
#define RM_SHARED static
#define RM_HERE ((uintptr_t)&(char){0})
#endif

#ifdef RM_THREADS
#define RM_GETC getc_unlocked
#define RM_PUTC putc_unlocked
#else
#define RM_GETC getc
#define RM_PUTC putc
#endif

/* ---- What the program supplies ---- */

typedef void (*rm_code)(void);
struct rm_site { const char *excerpt, *call; };
struct rm_value { rm_code code; int signature; };
extern const struct rm_site rm_sites[];
extern const struct rm_value rm_values[];
extern const uint64_t rm_value_count;
static void rm_start(void);

/* ---- Arithmetic, defined for every operand ---- */

#define RM_WRAP(left, sign, right) ((int64_t)((uint64_t)(left) sign (uint64_t)(right)))

RM_INLINE double rm_real(uint64_t bits) { double value; memcpy(&value, &bits, 8); return value; }
RM_INLINE int64_t rm_bits(double value) { int64_t bits; memcpy(&bits, &value, 8); return bits; }
RM_INLINE int64_t rm_abs(int64_t value) { return value < 0 ? RM_WRAP(0, -, value) : value; }

RM_INLINE int64_t rm_divide(int64_t left, int64_t right) {
  return right == 0 ? 0 : right == -1 ? RM_WRAP(0, -, left) : left / right;
}

RM_INLINE int64_t rm_remainder(int64_t left, int64_t right) {
  return right == 0 || right == -1 ? 0 : left % right;
}

RM_INLINE int64_t rm_truncate(double value) {
  if (fabs(value) < 9223372036854775808.0) return (int64_t)value;
  return value > 0 ? INT64_MAX : value < 0 ? INT64_MIN : 0;
}

/* ---- Memory ---- */

/* rm_calls holds the site of each call under way. Fixed addresses make faster code, but linkers
   take only so much. */
#if RM_MEMORY <= 1073741824
static unsigned char rm_memory[RM_MEMORY + 8];
static uint32_t rm_calls[RM_DEPTH + 1];
#define rm_reserve() 1
#else
static unsigned char *rm_memory;
static uint32_t *rm_calls;
#define rm_reserve() (RM_MEMORY < SIZE_MAX && (rm_memory = calloc((size_t)RM_MEMORY + 8, 1)) && \
                      (rm_calls = calloc(RM_DEPTH + 1, 4)))
#endif
static int64_t rm_heap = RM_STATIC_END;

#define RM_AT(address) (rm_memory + ((uint64_t)(address) & (RM_MEMORY - 1)))
#define RM_CELL(name, stored, wide) \
  RM_INLINE wide rm_load_##name(int64_t address) { \
    stored cell; memcpy(&cell, RM_AT(address), sizeof cell); return cell; \
  } \
  RM_INLINE void rm_store_##name(int64_t address, wide value) { \
    stored cell = (stored)value; memcpy(RM_AT(address), &cell, sizeof cell); \
  }
RM_CELL(u8, uint8_t, int64_t)
RM_CELL(i32, int32_t, int64_t)
RM_CELL(i64, int64_t, int64_t)
RM_CELL(f64, double, double)

/* How many of these bytes lie within the memory. */
RM_INLINE size_t rm_within(int64_t address, int64_t size) {
  int64_t room = (int64_t)(RM_MEMORY - ((uint64_t)address & (RM_MEMORY - 1)));
  return (size_t)(size < 0 ? 0 : size < room ? size : room);
}

RM_SHARED void rm_write(int64_t to, const char *bytes, int64_t size) {
  memcpy(RM_AT(to), bytes, rm_within(to, size));
}

RM_SHARED void rm_copy(int64_t to, int64_t from, int64_t size) {
  memmove(RM_AT(to), RM_AT(from), rm_within(from, (int64_t)rm_within(to, size)));
}

RM_SHARED void rm_fill(int64_t to, int64_t byte, int64_t size) {
  memset(RM_AT(to), (uint8_t)byte, rm_within(to, size));
}

RM_SHARED int64_t rm_compare(int64_t left, int64_t right, int64_t size) {
  int order = memcmp(RM_AT(left), RM_AT(right), rm_within(right, (int64_t)rm_within(left, size)));
  return (order > 0) - (order < 0);
}

#define rm_undefine(address, size) ((void)0)
#define rm_count_undefined(address, size) 0

/* ---- Streams ---- */

#define RM_STREAMS 256
static FILE *rm_readers[RM_STREAMS], *rm_writers[RM_STREAMS];
static char **rm_arguments;
static int rm_argument_total, rm_has_written;

RM_FATAL rm_output_failed(void) {
  perror("error: cannot write the output");
  exit(2);
}

#define rm_argument_count() rm_argument_total

RM_SHARED int64_t rm_open_argument(int64_t index, int64_t for_writing) {
  int stream = 3;
  while (stream < RM_STREAMS && (rm_readers[stream] || rm_writers[stream])) stream++;
  if (index < 0 || index >= rm_argument_total || stream == RM_STREAMS) return -1;
  FILE *file = fopen(rm_arguments[index], for_writing ? "wb" : "rb");
  (for_writing ? rm_writers : rm_readers)[stream] = file;
  return file ? stream : -1;
}

RM_SHARED void rm_close(int64_t stream) {
  if (stream < 3 || stream >= RM_STREAMS) return;
  if (rm_readers[stream]) fclose(rm_readers[stream]);
  if (rm_writers[stream] && fclose(rm_writers[stream])) rm_output_failed();
  rm_readers[stream] = rm_writers[stream] = 0;
}

RM_SHARED int64_t rm_get_byte(int64_t stream) {
  if ((uint64_t)stream >= RM_STREAMS || !rm_readers[stream]) return -1;
  if (stream == 0 && rm_has_written) {
    rm_has_written = 0;
    if (fflush(stdout)) rm_output_failed();
  }
  int byte = RM_GETC(rm_readers[stream]);
  return byte == EOF ? -1 : byte;
}

RM_SHARED void rm_put_byte(int64_t stream, int64_t byte) {
  if ((uint64_t)stream >= RM_STREAMS || !rm_writers[stream]) return;
  rm_has_written = 1;
  if (RM_PUTC((uint8_t)byte, rm_writers[stream]) == EOF) rm_output_failed();
}

RM_FATAL rm_stop(void) {
  if (fflush(0)) rm_output_failed();
  exit(0);
}

/* ---- Reals as text ---- */

static char rm_digits[1440];

RM_SHARED int rm_print_real(double value, int64_t style, int64_t precision) {
  int digits = precision < 0 ? 0 : precision > 1100 ? 1100 : (int)precision;
  if (!isfinite(value)) return sprintf(rm_digits, value > 0 ? "inf" : value < 0 ? "-inf" : "nan");
  return snprintf(rm_digits, sizeof rm_digits,
                  style == 'f' ? "%.*f" : style == 'e' ? "%.*e" : "%.*g", digits, value);
}

RM_SHARED int64_t rm_format_real(int64_t to, double value, int64_t style, int64_t precision) {
  int length = rm_print_real(value, style, precision);
  rm_write(to, rm_digits, length);
  return length;
}

RM_SHARED double rm_parse_real(int64_t address, int64_t size) {
  size_t length = rm_within(address, size);
  char *text = calloc(length + 1, 1), *end;
  if (!text) return NAN;
  memcpy(text, RM_AT(address), length);
  double value = strtod(text, &end);
  if (!length || end != text + length || strspn(text, "0123456789+-.eE") != length) value = NAN;
  free(text);
  return value;
}

/* ---- Run-time errors ---- */

/* Shows the argument that a message asks for at `at`, and gives the length of the request. */
static size_t rm_show(const char *at, const int64_t arguments[3]) {
  if (at[0] != '{' || at[1] < '0' || at[1] > '2') return 0;
  long long value = arguments[at[1] - '0'];
  if (at[2] == '}') {
    fprintf(stderr, "%lld", value);
    return 3;
  } else if (at[2] == '|' && strchr(at, '}')) {
    const char *name = at + 2;
    for (long long left = value; left != 0 && *name == '|'; left += left < 0 ? 0 : -1)
      name += 1 + strcspn(name + 1, "|}");
    if (*name == '|') fprintf(stderr, "%.*s", (int)strcspn(name + 1, "|}"), name + 1);
    else fprintf(stderr, "%lld", value);
    return strcspn(at, "}") + 1;
  } else if (!strncmp(at + 2, ":char}", 6)) {
    if (value >= 32 && value < 127) fprintf(stderr, "'%c'", (int)value);
    else fprintf(stderr, "chr(%lld)", value);
  } else if (!strncmp(at + 2, ":real}", 6)) {
    rm_print_real(rm_real((uint64_t)value), 'g', 15);
    fputs(rm_digits, stderr);
  } else if (!strncmp(at + 2, ":text}", 6)) {
    fprintf(stderr, "%.*s", (int)rm_within(value, INT32_MAX), (const char *)RM_AT(value));
  } else {
    return 0;
  }
  return 8;
}

RM_FATAL rm_fail(uint32_t depth, uint32_t site, const char *message, int64_t first, int64_t second,
                 int64_t third) {
  const int64_t arguments[3] = {first, second, third};
  uint32_t count = 0, index = 0;
  fflush(0);
  fputs("run-time error: ", stderr);
  while (*message) {
    size_t length = rm_show(message, arguments);
    if (length) message += length;
    else fputc(*message++, stderr);
  }
  fputc('\n', stderr);
  rm_calls[depth] = site;
  for (uint32_t at = 0; at <= depth; at++) count += rm_calls[at] != 0;
  for (uint32_t at = depth + 1; at-- > 0;) {
    if (!rm_calls[at]) continue;
    if (index == 0) fputs(rm_sites[rm_calls[at]].excerpt, stderr);
    if (index < RM_CALLS_SHOWN || index + RM_CALLS_SHOWN >= count) {
      if (count > 1) fputs(rm_sites[rm_calls[at]].call, stderr);
    } else if (index == RM_CALLS_SHOWN) {
      fprintf(stderr, "  ... %lu more\n", (unsigned long)(count - 2 * RM_CALLS_SHOWN));
    }
    index++;
  }
  exit(3);
}

#define RM_CHECK(site, message, value, low, high) \
  if (RM_RARE(value < low || value > high)) rm_fail(d, site, message, value, low, high)

/* ---- Calls. Each function has d, its depth, sp, the top of the stack, and fp, its frame. ---- */

/* The machine stack may reach from rm_stack_low over so many bytes, whichever way it grows. */
static uintptr_t rm_stack_low, rm_stack_span;

RM_FATAL rm_too_deep(uint32_t depth) { rm_fail(depth, 0, RM_TOO_DEEP, 0, 0, 0); }

#define RM_ENTER() \
  if (RM_RARE(d >= RM_DEPTH || RM_HERE - rm_stack_low > rm_stack_span)) rm_too_deep(d)
#define RM_FRAME() if (RM_RARE((sp = fp) < rm_heap)) rm_too_deep(d)

/* A size rounded up to whole words, if there is room for it. */
RM_INLINE int64_t rm_room(uint32_t d, int64_t sp, uint32_t site, int64_t size) {
  if (RM_RARE(size < 0 || size > sp - rm_heap)) rm_fail(d, site, RM_NO_MEMORY, 0, 0, 0);
  return (size + 7) / 8 * 8;
}

RM_INLINE int64_t rm_take_heap(int64_t size) { return (rm_heap += size) - size; }

RM_INLINE int64_t rm_released(int64_t sp, int64_t mark) {
  return (uint64_t)mark > RM_MEMORY ? (int64_t)RM_MEMORY : mark < sp ? sp : mark;
}

#define rm_stack_allocate(site, size) (sp -= rm_room(d, sp, site, size))
#define rm_stack_mark() sp
#define rm_stack_release(mark) (sp = rm_released(sp, mark))
#define rm_grow_heap(site, size) rm_take_heap(rm_room(d, sp, site, size))

RM_INLINE rm_code rm_callee(uint32_t d, int64_t value, int signature) {
  if (RM_RARE((uint64_t)value >= rm_value_count || rm_values[value].signature != signature))
    rm_fail(d, rm_calls[d], RM_WRONG_CALL, 0, 0, 0);
  return rm_values[value].code;
}

/* A jump out of functions that is under way, and where it came from. */
static int rm_unwinding;
static int64_t rm_target_frame, rm_target_landing;
static uint32_t rm_jump_depth, rm_jump_site;

RM_SHARED void rm_unwind(uint32_t d, uint32_t site, int64_t frame, int64_t landing) {
  rm_unwinding = 1;
  rm_target_frame = frame;
  rm_target_landing = landing;
  rm_jump_depth = d;
  rm_jump_site = site;
}

RM_INLINE int rm_lands(int64_t frame, int64_t landing) {
  if (frame != rm_target_frame || landing != rm_target_landing) return 0;
  rm_unwinding = 0;
  return 1;
}

/* ---- The start ---- */

static void *rm_run(void *unused) {
  (void)unused;
  rm_stack_low = RM_HERE - rm_stack_span / 2;
  rm_start();
  if (rm_unwinding) rm_fail(rm_jump_depth, rm_jump_site, RM_LOST_JUMP, 0, 0, 0);
  rm_stop();
  return 0;
}

int main(int count, char **words) {
  rm_arguments = words + 1;
  rm_argument_total = count > 0 ? count - 1 : 0;
  rm_readers[0] = stdin;
  rm_writers[1] = stdout;
  rm_writers[2] = stderr;
  if (!rm_reserve()) {
    fputs("run-time error: " RM_REFUSED "\n", stderr);
    return 3;
  }
#ifdef RM_THREADS
  /* A thread is the portable way to a large stack. The margin is for the last frame and libc. */
  const size_t margin = 4 << 20;
  for (size_t size = RM_MEMORY < SIZE_MAX / 4 ? RM_MEMORY : 1 << 29; size >= 1 << 20; size /= 2) {
    pthread_attr_t attributes;
    pthread_t thread;
    rm_stack_span = 2 * size;
    if (!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, size + margin) &&
        !pthread_create(&thread, &attributes, rm_run, 0))
      pthread_join(thread, 0);
  }
#endif
  rm_stack_span = 3 << 19;
  rm_run(0);
  return 0;
}
