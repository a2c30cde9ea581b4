//! A Rust program that links the C library can still catch its own panics.

use std::ffi::c_void;
use std::{panic, ptr};

unsafe extern "C" {
    fn secateur_new(cap: usize, solver: *mut *mut c_void) -> i32;
    fn secateur_free(solver: *mut c_void) -> i32;
}

fn main() {
    let mut solver = ptr::null_mut();
    // SAFETY: the output can be written.
    assert_eq!(unsafe { secateur_new(0, &raw mut solver) }, 0);
    assert!(panic::catch_unwind(|| panic::resume_unwind(Box::new(()))).is_err());
    // SAFETY: the solver is alive.
    assert_eq!(unsafe { secateur_free(solver) }, 0);
    println!("caught");
}
