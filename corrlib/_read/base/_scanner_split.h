/* Split text into cells, as Python's csv module does with skipinitialspace. */
#include "_scanner_words.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* No byte is read from `stop` on, whatever the text holds or becomes: it may be a mapped file. */
typedef struct {
    const Byte *stop;
    int separator;
    ptrdiff_t longest_cell;
} Text;

/* Codes for lines by columns, stored column by column. */
typedef struct {
    int32_t *first;
    ptrdiff_t height, width, stride;
} Codes;

static inline bool ends_cell(Text text, int c) {
    return (c == text.separator) | (c == '\n') | (c == '\r');
}

#ifdef __SSE2__
static inline uint32_t ends_among_16(Text text, const Byte *at) {
    __m128i bytes = _mm_loadu_si128((const __m128i *)at);
    __m128i breaks = _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('\n')),
                                  _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\r')));
    __m128i separators = _mm_cmpeq_epi8(bytes, _mm_set1_epi8((char)text.separator));
    return (uint32_t)_mm_movemask_epi8(_mm_or_si128(breaks, separators));
}
#endif

static inline const Byte *cell_end(Text text, const Byte *at) {
#ifdef __SSE2__
    for (; text.stop - at >= 32; at += 32) {
        uint32_t ends = ends_among_16(text, at) | ends_among_16(text, at + 16) << 16;
        if (ends) {
            return at + __builtin_ctz(ends);
        }
    }
#endif
    while (!ends_cell(text, peek(at, text.stop))) {
        at++;
    }
    return at;
}

/* Most cells are short whole numbers. Read four bytes at once, since a loop over the digits would
 * have the processor guess their count. Return the cell's length, or 0 if it is anything else. */
static inline int read_small_number(Text text, const Byte *cell, int32_t *code) {
    if (text.stop - cell < 5 || !is_digit(*cell)) {
        return 0;
    }
    uint32_t digits = cell[0] | cell[1] << 8 | cell[2] << 16 | (uint32_t)cell[3] << 24;
    digits ^= 0x30303030;
    uint32_t others = ((digits + 0x76767676) | digits) & 0x80808080; /* the bytes above 9 */
    uint32_t leading = ((others - 1) & ~others) >> 7 & 0x01010101;
    int length = (int)(leading * 0x01010101 >> 24);
    if (!length | !ends_cell(text, cell[length]) | ((*cell == '0') & (length > 1))) {
        return 0;
    }
    uint32_t pairs = (digits << (32 - 8 * length)) * (10 << 8 | 1) >> 8 & 0x00FF00FF;
    *code = 1 + (int32_t)(pairs * (100 << 16 | 1) >> 16);
    return length;
}

/* The two cell readers return the byte after the cell, or NULL if it is too long or never ends. */
static inline const Byte *read_bare(Text text, Words *words, const Byte *cell, int32_t *code) {
    int length = read_small_number(text, cell, code);
    if (length) {
        return cell + length;
    }
    Number number = read_number(cell, text.stop, text.separator);
    if (number.whole && ends_cell(text, peek(number.next, text.stop))) {
        *code = number_code(words, &number, cell, text.stop - cell);
        return number.next;
    }
    const Byte *end = cell_end(text, cell);
    *code = text_code(words, cell, (int32_t)(end - cell), text.stop - cell);
    return end - cell > text.longest_cell ? NULL : end;
}

static inline const Byte *read_quoted(Text text, Words *words, const Byte *cell, int32_t *code) {
    const Byte *quote = memchr(cell, '"', (size_t)(text.stop - cell));
    bool has_pairs = false;
    while (quote && peek(quote + 1, text.stop) == '"') {
        has_pairs = true;
        quote = memchr(quote + 2, '"', (size_t)(text.stop - quote - 2));
    }
    if (!quote) {
        return NULL;
    }
    const Byte *tail = quote + 1;
    const Byte *end = ends_cell(text, peek(tail, text.stop)) ? tail : cell_end(text, tail);
    if (has_pairs || end > tail) {
        Byte *copy = free_space(&words->texts);
        int32_t length = 0;
        for (ptrdiff_t i = 0; i < quote - cell; i += cell[i] == '"' ? 2 : 1) {
            copy[length++] = cell[i];
        }
        memcpy(copy + length, tail, (size_t)(end - tail));
        length += (int32_t)(end - tail);
        *code = text_code(words, copy, length, length);
    } else {
        Number number = read_number(cell, quote, '"');
        *code = number.whole && number.next == quote
                    ? number_code(words, &number, cell, text.stop - cell)
                    : text_code(words, cell, (int32_t)(quote - cell), text.stop - cell);
    }
    return end - cell - 1 > text.longest_cell ? NULL : end;
}

/* Return the number of lines, or -1 if a cell cannot be read or `codes` has no place for it. */
static ptrdiff_t read_lines(Text text, Words *words, const Byte *at, Codes codes, int32_t *widths) {
    ptrdiff_t line = 0;
    for (; at < text.stop; line++) {
        if (line == codes.height) {
            return -1;
        }
        int32_t column = 0;
        for (bool more = *at != '\n' && *at != '\r'; more;) {
            if (column == codes.width) {
                return -1;
            }
            int initial;
            while ((initial = peek(at, text.stop)) == ' ') {
                at++;
            }
            words->column = column;
            int32_t *code = codes.first + column++ * codes.stride + line;
            at = initial == '"' ? read_quoted(text, words, at + 1, code)
                                : read_bare(text, words, at, code);
            if (!at) {
                return -1;
            }
            if ((more = at < text.stop && *at == text.separator)) {
                at++;
            }
        }
        widths[line] = column;
        if (at < text.stop) {
            at += text.stop - at > 1 && at[0] == '\r' && at[1] == '\n' ? 2 : 1;
        }
    }
    return line;
}
