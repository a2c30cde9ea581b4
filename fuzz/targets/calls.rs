//! Sequences of C calls, legal and not. The checks are in `ffi-tests/c/sequences.c`, and the core's own assertions.
#![no_main]

extern crate capi;

unsafe extern "C" {
    fn run_script(bytes: *const u8, length: usize);
}

// SAFETY: it reads only so many bytes, and keeps none.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| unsafe { run_script(bytes.as_ptr(), bytes.len()) });
