#define _POSIX_C_SOURCE 200809L

#include "callbacks.h"

#include <stdarg.h>
#include <time.h>

typedef secateur_python_object object;

/* From Python's stable ABI. With these lines a build needs no Python.h, and serves every version. */
int PyGILState_Ensure(void);
void PyGILState_Release(int state);
object *Py_VaBuildValue(const char *format, va_list values);
object *PyObject_CallObject(object *function, object *arguments);
long PyLong_AsLong(object *number);
int PyList_Append(object *list, object *item);
void PyErr_Fetch(object **type, object **value, object **traceback);
void PyErr_NormalizeException(object **type, object **value, object **traceback);
int PyException_SetTraceback(object *exception, object *traceback);
void PyErr_Clear(void);
void Py_DecRef(object *object_or_null);

enum { INTERVAL = 100 };

static int64_t milliseconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* It runs no Python code, which a second Ctrl-C could interrupt. */
static void keep_exception(secateur_python_watch *watch) {
    object *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    PyErr_NormalizeException(&type, &value, &traceback);
    if (traceback) PyException_SetTraceback(value, traceback);
    if (PyList_Append(watch->raised, value) < 0) PyErr_Clear();
    Py_DecRef(type);
    Py_DecRef(value);
    Py_DecRef(traceback);
    watch->stopped = 1;
}

/* An exception gives an error, which every kind of callback takes as a reason to stop. */
static int32_t call(secateur_python_watch *watch, object *function, const char *format, ...) {
    int gil = PyGILState_Ensure();
    va_list values;
    va_start(values, format);
    object *arguments = Py_VaBuildValue(format, values);
    va_end(values);
    object *result = arguments ? PyObject_CallObject(function, arguments) : NULL;
    int32_t answer = result ? (int32_t)PyLong_AsLong(result) : SECATEUR_ERROR_BAD_ARGUMENT;
    if (!result) keep_exception(watch);
    Py_DecRef(arguments);
    Py_DecRef(result);
    PyGILState_Release(gil);
    return answer;
}

static unsigned long long address(const void *pointer) {
    return (uintptr_t)pointer;
}

int32_t secateur_python_poll(void *watch) {
    secateur_python_watch *own = watch;
    if (!own->stopped && own->ask && milliseconds() >= own->due) {
        if (call(own, own->ask, "()")) own->stopped = 1;
        own->due = milliseconds() + INTERVAL;
    }
    return own->stopped;
}

secateur_status secateur_python_propagate(void *context, secateur_scope *scope) {
    secateur_python_context *own = context;
    return call(own->watch, own->function, "(K)", address(scope));
}

secateur_status secateur_python_explain(void *context, secateur_scope *scope, const secateur_fact *fact,
                                        uint32_t tag) {
    secateur_python_context *own = context;
    return call(own->watch, own->explain, "(KKI)", address(scope), address(fact), (unsigned)tag);
}

secateur_status secateur_python_branch(void *context, secateur_scope *scope, secateur_fact *decision) {
    secateur_python_context *own = context;
    return call(own->watch, own->function, "(KK)", address(scope), address(decision));
}

int32_t secateur_python_solution(void *context, secateur_solver *solver) {
    secateur_python_context *own = context;
    return call(own->watch, own->function, "(K)", address(solver));
}
