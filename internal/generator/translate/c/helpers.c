/* What Go has built in, or does with unsafe code. Each piece follows a line that names it, and is copied
   only into a file that uses it. A piece may use those above it. */

//: MM_DATA
/* Define MM_DATA as an attribute to place the manager's RAM, the buffers included. The start-up
   code must zero that section, as it does .bss. */
#ifndef MM_DATA
#define MM_DATA
#endif

//: MM_ALIGNED
/* C99 has no way to align an array. Define MM_ALIGNED for a compiler that knows neither of these. */
#ifndef MM_ALIGNED
#ifdef __GNUC__
#define MM_ALIGNED(bytes) __attribute__((aligned(bytes)))
#else
#define MM_ALIGNED(bytes) _Alignas(bytes)
#endif
#endif

//: MM_SECTION
/* Define MM_SECTION for a compiler that names a linker section in another way, or as nothing on a host. */
#ifndef MM_SECTION
#define MM_SECTION(name) __attribute__((section(name)))
#endif

//: NOINLINE
/* This keeps a slow path out of its callers, whose quick paths would pay for its stack frame. */
#ifdef __GNUC__
#define NOINLINE __attribute__((noinline))
#else
#define NOINLINE
#endif

//: LENGTH
#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

//: span
/* A span is some bytes that lie together. */
struct span {
    uint8_t *data;
    int length;
};

//: make_span
static struct span make_span(void *data, int length)
{
    return (struct span){data, length};
}

//: span_from
/* Returns what is left of bytes after the first few. */
static struct span span_from(struct span bytes, int start)
{
    return make_span(bytes.data + start, bytes.length - start);
}

//: clear_bytes
static void clear_bytes(void *data, size_t size)
{
    uint8_t *bytes = data;

    for (size_t i = 0; i < size; i++) {
        bytes[i] = 0;
    }
}

//: clear_span
static void clear_span(struct span bytes)
{
    clear_bytes(bytes.data, (size_t)bytes.length);
}

//: copy_span
/* Copies as many bytes as the shorter span has, and returns how many that was. The two may overlap. */
static int copy_span(struct span to, struct span from)
{
    int length = to.length < from.length ? to.length : from.length;
    uint8_t *target = to.data;

    if ((uintptr_t)target < (uintptr_t)from.data) {
        for (int i = 0; i < length; i++) {
            target[i] = from.data[i];
        }
    } else {
        for (int i = length - 1; i >= 0; i--) {
            target[i] = from.data[i];
        }
    }
    return length;
}

//: text_length
static int text_length(const char *text)
{
    int length = 0;

    while (text[length] != '\0') {
        length++;
    }
    return length;
}

//: span_of_text
/* Returns the bytes of text without its NUL. They must only be read. */
static struct span span_of_text(const char *text)
{
    return make_span((void *)(uintptr_t)text, text_length(text));
}

//: store_text
/* Copies as much of text as fits into size bytes, with a NUL after it. */
static void store_text(char *to, size_t size, const char *text)
{
    if (to == NULL || size == 0)
        return;
    /* At most 12 passes in a handler, for the longest key of mm_last_limit. */
    for (; size > 1 && *text != '\0'; size--) {
        *to++ = *text++;
    }
    *to = '\0';
}

//: to_int
/* Returns a caller's size as an int. One that is too large becomes negative, and so is refused. */
static int to_int(size_t size)
{
    return size > INT_MAX ? -1 : (int)size;
}

//: capped
/* Keeps a counter from turning negative. */
static int capped(uint64_t count)
{
    return count > INT_MAX ? INT_MAX : (int)count;
}

//: min_int
static int min_int(int a, int b)
{
    return a < b ? a : b;
}

//: max_int
static int max_int(int a, int b)
{
    return a > b ? a : b;
}

//: min_uint32
static uint32_t min_uint32(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

//: max_uint32
static uint32_t max_uint32(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

//: min_uint64
static uint64_t min_uint64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

//: max_uint64
static uint64_t max_uint64(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

//: min_size
static size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

//: max_size
static size_t max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

//: shift_left32
/* Unlike <<, this takes any count. */
static uint32_t shift_left32(uint32_t bits, uint32_t count)
{
    return count < 32 ? bits << count : 0;
}

//: shift_right32
/* Unlike >>, this takes any count. */
static uint32_t shift_right32(uint32_t bits, uint32_t count)
{
    return count < 32 ? bits >> count : 0;
}

//: shift_left64
/* Unlike <<, this takes any count. */
static uint64_t shift_left64(uint64_t bits, uint32_t count)
{
    return count < 64 ? bits << count : 0;
}

//: shift_right64
/* Unlike >>, this takes any count. */
static uint64_t shift_right64(uint64_t bits, uint32_t count)
{
    return count < 64 ? bits >> count : 0;
}

//: rotate_left32
/* A negative count rotates to the right. */
static uint32_t rotate_left32(uint32_t bits, int count)
{
    unsigned left = (unsigned)count % 32;

    return (bits << left) | (bits >> ((32 - left) % 32));
}

//: count_ones32
/* Adds up the bits in pairs, then in fours, and then in bytes. */
static int count_ones32(uint32_t bits)
{
    bits -= (bits >> 1) & 0x55555555;
    bits = (bits & 0x33333333) + ((bits >> 2) & 0x33333333);
    bits = (bits + (bits >> 4)) & 0x0f0f0f0f;
    return (int)((bits * 0x01010101) >> 24);
}

//: count_ones64
static int count_ones64(uint64_t bits)
{
    return count_ones32((uint32_t)bits) + count_ones32((uint32_t)(bits >> 32));
}

//: trailing_zeros32
static int trailing_zeros32(uint32_t bits)
{
#ifdef __GNUC__
    return bits == 0 ? 32 : __builtin_ctzl(bits);
#else
    int zeros = 0;

    while (zeros < 32 && ((bits >> zeros) & 1) == 0) {
        zeros++;
    }
    return zeros;
#endif
}

//: trailing_zeros64
static int trailing_zeros64(uint64_t bits)
{
    if ((uint32_t)bits == 0)
        return 32 + trailing_zeros32((uint32_t)(bits >> 32));
    return trailing_zeros32((uint32_t)bits);
}

//: bit_length32
/* Returns how many bits it takes to write a number. */
static int bit_length32(uint32_t number)
{
#ifdef __GNUC__
    return number == 0 ? 0 : (int)sizeof(long) * CHAR_BIT - __builtin_clzl(number);
#else
    int length = 0;

    while (length < 32 && (number >> length) != 0) {
        length++;
    }
    return length;
#endif
}

//: bit_length64
static int bit_length64(uint64_t number)
{
    if ((number >> 32) != 0)
        return 32 + bit_length32((uint32_t)(number >> 32));
    return bit_length32((uint32_t)number);
}

//: write_span
/* A caller's function has no way to fail, so neither has this. */
static mm_err write_span(void (*write)(const char *, size_t), struct span text)
{
    /* This calls the program's own code. */
    write((const char *)text.data, (size_t)text.length);
    return MM_OK;
}
