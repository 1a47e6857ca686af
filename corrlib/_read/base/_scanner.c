/* The reader's loops over every byte or cell, without the GIL. _scanner.pyi describes them.
 *
 * Python owns all arrays, and each function checks their sizes. What a cell means is left to
 * Python too, except for numbers in plain digits.
 */
#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "_scanner_split.h"

static PyObject *count_lines(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer data;
    if (!PyArg_ParseTuple(arguments, "y*", &data)) {
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    Py_ssize_t count = data.len > 0;
    /* The last byte starts no line. Sums that fit a byte let the compiler add many at once. */
    for (Py_ssize_t done = 0; done < data.len - 1; done += 240) {
        const Byte *at = (const Byte *)data.buf + done;
        Py_ssize_t size = Py_MIN(240, data.len - 1 - done);
        Byte breaks = 0;
        for (Py_ssize_t i = 0; i < size; i++) {
            breaks += (at[i] == '\n') | ((at[i] == '\r') & (at[i + 1] != '\n'));
        }
        count += breaks;
    }
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&data);
    return PyLong_FromSsize_t(count);
}

enum { DATA, CODES, WIDTHS, TEXTS, TEXT_EDGES, NUMBERS, NUMBER_EDGES, VALUES, FORMS, BUFFERS };

static Py_ssize_t capacity(Py_buffer buffer, size_t item) { return buffer.len / (Py_ssize_t)item; }

static PyObject *refuse(void) { return PyErr_Format(PyExc_ValueError, "an array is too small"); }

/* Every word takes a byte of the text and a cell of the grid, so no list can outgrow these. */
static bool has_room(const Py_buffer *buffers, Codes codes, Py_ssize_t first_line) {
    Py_ssize_t size = buffers[DATA].len;
    if (size > INT32_MAX - SHARED || codes.width < 1 || first_line < 0 ||
        first_line > codes.stride - codes.height) {
        return false;
    }
    Py_ssize_t words = Py_MIN(size, codes.height * codes.width);
    return buffers[TEXTS].len >= size && buffers[NUMBERS].len >= size &&
           buffers[FORMS].len >= words && capacity(buffers[VALUES], sizeof(double)) >= words &&
           capacity(buffers[TEXT_EDGES], sizeof(int32_t)) > words &&
           capacity(buffers[NUMBER_EDGES], sizeof(int32_t)) > words;
}

static PyObject *fill(const Py_buffer *buffers, Text text, Codes codes) {
    Words *words = calloc(1, sizeof(Words));
    if (!words) {
        return PyErr_NoMemory();
    }
    words->texts = (List){buffers[TEXTS].buf, buffers[TEXT_EDGES].buf, 0};
    words->numbers = (List){buffers[NUMBERS].buf, buffers[NUMBER_EDGES].buf, 0};
    words->texts.edges[0] = words->numbers.edges[0] = 0;
    words->values = buffers[VALUES].buf;
    words->forms = buffers[FORMS].buf;
    PyThreadState *thread = PyEval_SaveThread();
    Py_ssize_t lines = read_lines(text, words, buffers[DATA].buf, codes, buffers[WIDTHS].buf);
    PyEval_RestoreThread(thread);
    int32_t texts = words->texts.count, numbers = words->numbers.count;
    free(words);
    return lines < 0 ? Py_BuildValue("") : Py_BuildValue("nii", lines, texts, numbers);
}

static PyObject *scan(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer b[BUFFERS];
    Text text;
    Py_ssize_t longest_cell, first_line;
    int width;
    if (!PyArg_ParseTuple(arguments, "y*Cnniw*w*w*w*w*w*w*w*", b + DATA, &text.separator,
                          &longest_cell, &first_line, &width, b + CODES, b + WIDTHS, b + TEXTS,
                          b + TEXT_EDGES, b + NUMBERS, b + NUMBER_EDGES, b + VALUES, b + FORMS)) {
        return NULL;
    }
    text.longest_cell = longest_cell;
    text.stop = (const Byte *)b[DATA].buf + b[DATA].len;
    Codes codes = {b[CODES].buf, capacity(b[WIDTHS], sizeof(int32_t)), width,
                   capacity(b[CODES], sizeof(int32_t)) / Py_MAX(width, 1)};
    PyObject *counts = NULL;
    if (has_room(b, codes, first_line)) {
        codes.first += first_line;
        counts = fill(b, text, codes);
    } else {
        refuse();
    }
    for (int i = 0; i < BUFFERS; i++) {
        PyBuffer_Release(b + i);
    }
    return counts;
}

static PyObject *shift(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer buffer;
    unsigned int first_text, first_number;
    if (!PyArg_ParseTuple(arguments, "w*II", &buffer, &first_text, &first_number)) {
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    int32_t *codes = buffer.buf;
    uint32_t text_step = first_text - SHARED, number_step = first_number;
    for (Py_ssize_t i = 0, count = capacity(buffer, sizeof(int32_t)); i < count; i++) {
        uint32_t code = (uint32_t)codes[i], step = codes[i] < SHARED ? 0 : text_step;
        codes[i] = (int32_t)(codes[i] < 0 ? ~code + number_step : code + step);
    }
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&buffer);
    return Py_BuildValue("");
}

static PyObject *hash_with_places(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer edge_buffer, text, key_buffer;
    unsigned char bits;
    if (!PyArg_ParseTuple(arguments, "y*y*bw*", &edge_buffer, &text, &bits, &key_buffer)) {
        return NULL;
    }
    const int32_t *edges = edge_buffer.buf;
    uint64_t *keys = key_buffer.buf;
    Py_ssize_t count = capacity(key_buffer, sizeof(uint64_t));
    bool is_valid = bits < 64 && capacity(edge_buffer, sizeof(int32_t)) > count;
    PyThreadState *thread = PyEval_SaveThread();
    for (Py_ssize_t i = 0; is_valid && i < count; i++) {
        int32_t start = edges[i], stop = edges[i + 1];
        if ((is_valid = 0 <= start && start <= stop && stop <= text.len)) {
            const Byte *cell = (const Byte *)text.buf + start;
            Key key = key_of(cell, stop - start, text.len - start);
            keys[i] = hash_of(key, cell, stop - start) >> bits << bits | (uint64_t)i;
        }
    }
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&edge_buffer);
    PyBuffer_Release(&text);
    PyBuffer_Release(&key_buffer);
    return is_valid ? Py_BuildValue("") : refuse();
}

static PyObject *first_uses(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer code_buffer, seen_buffer, place_buffer;
    if (!PyArg_ParseTuple(arguments, "y*w*w*", &code_buffer, &seen_buffer, &place_buffer)) {
        return NULL;
    }
    const int32_t *codes = code_buffer.buf;
    Byte *is_seen = seen_buffer.buf;
    Py_ssize_t *places = place_buffer.buf, room = capacity(place_buffer, sizeof(Py_ssize_t));
    Py_ssize_t i = 0, count = capacity(code_buffer, sizeof(int32_t)), found = 0;
    PyThreadState *thread = PyEval_SaveThread();
    for (int32_t code; i < count && (code = codes[i]) >= 0 && code < seen_buffer.len; i++) {
        if (!is_seen[code]) {
            if (found == room) {
                break;
            }
            is_seen[code] = true;
            places[found++] = i;
        }
    }
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&code_buffer);
    PyBuffer_Release(&seen_buffer);
    PyBuffer_Release(&place_buffer);
    return i == count ? PyLong_FromSsize_t(found) : refuse();
}

static PyMethodDef functions[] = {
    {"count_lines", count_lines, METH_VARARGS, NULL},
    {"scan", scan, METH_VARARGS, NULL},
    {"shift", shift, METH_VARARGS, NULL},
    {"hash_with_places", hash_with_places, METH_VARARGS, NULL},
    {"first_uses", first_uses, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_scanner",
                                 .m_methods = functions};

PyMODINIT_FUNC PyInit__scanner(void) { return PyModuleDef_Init(&definition); }
