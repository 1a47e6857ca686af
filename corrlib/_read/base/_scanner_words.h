/* Turn a cell into its code.
 *
 * Code 0 is the blank, 1 + n is the whole number n below 10,000, SHARED + i is the i-th text, and
 * ~i is the i-th other number. `room` is the number of bytes that may be read at a cell.
 */
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { SHARED = 10001 };
/* The same values as Form in numbers.py. */
enum { PLAIN = 4, DOT, COMMA, EITHER_DOT, EITHER_COMMA };
enum { KEY_BYTES = 24, TEXT_BITS = 17, NUMBER_BITS = 13, PROBES = 4 };
enum { TRACKED_COLUMNS = 64, MANY_MISSES = 2000 };
enum { MOST_DIGITS = 30 };

typedef unsigned char Byte;

/* Strings as Arrow stores them. */
typedef struct {
    Byte *bytes;
    int32_t *edges;
    int32_t count;
} List;

/* The first KEY_BYTES of a cell, padded with zeros. */
typedef struct {
    uint64_t a, b, c;
} Key;

typedef struct {
    Key key;
    int32_t length, code;
} TextSlot;

typedef struct {
    uint64_t key;
    int32_t code;
} NumberSlot;

typedef struct {
    List texts, numbers;
    double *values;
    Byte *forms;
    int32_t column, misses[TRACKED_COLUMNS];
    /* Caches, not maps: a word may be listed twice, so no input can make a look-up slow. */
    TextSlot known_texts[(1 << TEXT_BITS) + PROBES];
    NumberSlot known_numbers[1 << NUMBER_BITS];
} Words;

typedef struct {
    const Byte *next; /* the first byte that is no part of it */
    uint64_t digits;
    int whole, decimals; /* how many digits stand before and after the mark */
    int mark;
    bool is_negative, has_exponent;
} Number;

/* Return the byte at `at`, or a line break if that is past the end. */
static inline int peek(const Byte *at, const Byte *stop) { return at < stop ? *at : '\n'; }

static inline uint64_t mix(uint64_t bits) {
    return (bits ^ (bits >> 32)) * UINT64_C(0x9E3779B97F4A7C15);
}

static inline uint64_t eight(const Byte *at) {
    uint64_t bits;
    memcpy(&bits, at, 8);
    return bits;
}

/* Masks take the place of a loop, whose end the processor would guess wrong at every cell. */
static inline Key key_of(const Byte *cell, int32_t length, ptrdiff_t room) {
    static const uint64_t masks[6] = {UINT64_MAX, UINT64_MAX, UINT64_MAX};
    const Byte *mask = (const Byte *)masks + (length < KEY_BYTES ? KEY_BYTES - length : 0);
    Byte padded[KEY_BYTES];
    if (room < KEY_BYTES) {
        cell = memcpy(memset(padded, 0, KEY_BYTES), cell, (size_t)room);
    }
    return (Key){eight(cell) & eight(mask), eight(cell + 8) & eight(mask + 8),
                 eight(cell + 16) & eight(mask + 16)};
}

static inline uint64_t hash_of(Key key, const Byte *cell, int32_t length) {
    uint64_t hash = mix(key.a + key.b * UINT64_C(0xC2B2AE3D27D4EB4F) + mix(key.c));
    for (int32_t end = length; end > KEY_BYTES; end -= 8) {
        hash = mix(hash ^ eight(cell + end - 8));
    }
    return hash;
}

static inline Byte *free_space(const List *list) { return list->bytes + list->edges[list->count]; }

static inline int32_t append(List *list, const Byte *cell, int32_t length) {
    memmove(free_space(list), cell, (size_t)length);
    list->edges[list->count + 1] = list->edges[list->count] + length;
    return list->count++;
}

static inline int32_t text_code(Words *words, const Byte *cell, int32_t length, ptrdiff_t room) {
    if (!length) {
        return 0;
    }
    List *texts = &words->texts;
    /* In a column that hardly repeats, such as names or times, look up only one cell in nine. */
    int32_t *misses = words->misses + (uint32_t)words->column % TRACKED_COLUMNS;
    if (*misses > MANY_MISSES && ++*misses <= MANY_MISSES + 9) {
        return SHARED + append(texts, cell, length);
    }
    *misses = *misses > MANY_MISSES ? MANY_MISSES : *misses;
    Key key = key_of(cell, length, room);
    uint64_t hash = hash_of(key, cell, length);
    TextSlot *first = words->known_texts + (hash >> (64 - TEXT_BITS)), *slot = first;
    for (; slot < first + PROBES && slot->length; slot++) {
        uint64_t differs = (slot->key.a ^ key.a) | (slot->key.b ^ key.b) | (slot->key.c ^ key.c);
        if (!differs && slot->length == length &&
            (length <= KEY_BYTES ||
             !memcmp(cell, texts->bytes + texts->edges[slot->code - SHARED], (size_t)length))) {
            *misses = *misses > 16 ? *misses - 16 : 0;
            return slot->code;
        }
    }
    ++*misses;
    if (slot == first + PROBES) {
        slot = first + texts->count % PROBES;
    }
    *slot = (TextSlot){key, length, SHARED + append(texts, cell, length)};
    return slot->code;
}

static inline bool is_digit(int c) { return (unsigned)(c - '0') < 10; }

static inline int read_digits(Number *number, const Byte *stop) {
    const Byte *start = number->next;
    for (int c; number->next < stop && is_digit(c = *number->next); number->next++) {
        number->digits = number->digits * 10 + (uint64_t)(c - '0');
    }
    return (int)(number->next - start);
}

/* Read as much as fits -12.5e-07. `whole` is 0 if that is no number. */
static inline Number read_number(const Byte *cell, const Byte *stop, int separator) {
    Number number = {.is_negative = peek(cell, stop) == '-' && separator != '-'};
    number.next = cell + number.is_negative;
    number.whole = read_digits(&number, stop);
    const Byte *at = number.next;
    if (number.whole && stop - at >= 2 && *at != separator) {
        if ((*at == '.' || *at == ',') && is_digit(at[1])) {
            number.mark = *number.next++;
            number.decimals = read_digits(&number, stop);
            at = number.next;
        }
        if (stop - at >= 4 && (*at | 0x20) == 'e' && (at[1] == '-' || at[1] == '+') &&
            at[1] != separator && is_digit(at[2]) && is_digit(at[3])) {
            number.next += 4;
            number.has_exponent = true;
        }
    }
    if (number.whole + number.decimals > MOST_DIGITS) {
        number.whole = 0;
    }
    return number;
}

static inline Byte form_of(const Number *number, const Byte *cell) {
    if (!number->mark) {
        return PLAIN;
    }
    bool may_group = (number->decimals == 3) & (number->whole <= 3);
    if (may_group && cell[number->is_negative] != '0') {
        return number->mark == '.' ? EITHER_DOT : EITHER_COMMA;
    }
    return number->mark == '.' ? DOT : COMMA;
}

/* One division of exact operands rounds correctly. The rest is NaN, for Arrow to convert. */
static inline double magnitude(const Number *number) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                    1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18};
    int count = number->whole + number->decimals;
    if (number->has_exponent || count > 19) {
        return NAN;
    }
    if (count <= 15) {
        return (double)(int64_t)number->digits / powers[number->decimals];
    }
#if LDBL_MANT_DIG == 64 && !defined(_WIN32)
    /* Rounding twice goes wrong only where the first result lies halfway between two doubles. */
    long double wide = (long double)number->digits / powers[number->decimals];
    long double mirror = wide + (wide - (double)wide);
    return mirror != wide && mirror == (double)mirror ? NAN : (double)wide;
#else
    return NAN;
#endif
}

static inline int32_t number_code(Words *words, const Number *number, const Byte *cell,
                                  ptrdiff_t room) {
    int32_t length = (int32_t)(number->next - cell);
    if ((length == number->whole) & (length <= 4) & ((length == 1) | (*cell != '0'))) {
        return 1 + (int32_t)number->digits;
    }
    if (length <= 5) { /* cache only short numbers; longer ones hardly repeat */
        uint64_t key = key_of(cell, length, room).a;
        NumberSlot *slot = words->known_numbers + (mix(key) >> (64 - NUMBER_BITS));
        if (slot->key == key) {
            return slot->code;
        }
        *slot = (NumberSlot){key, ~words->numbers.count};
    }
    words->values[words->numbers.count] = (number->is_negative ? -1 : 1) * magnitude(number);
    words->forms[words->numbers.count] = form_of(number, cell);
    return ~append(&words->numbers, cell, length);
}
