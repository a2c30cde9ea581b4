//! What a library without `std` must bring along.

unsafe extern "C" {
    safe fn abort() -> !;
}

/// Misuse gives a status, so only a broken invariant comes here.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

// The precompiled `core` names this routine in its unwind tables, though nothing unwinds. It is weak,
// so that it gives way to that of another Rust library in the same program.
#[cfg(all(unix, not(target_vendor = "apple")))]
core::arch::global_asm!(".weak rust_eh_personality", ".hidden rust_eh_personality", "rust_eh_personality:");
#[cfg(target_vendor = "apple")]
core::arch::global_asm!(
    ".private_extern _rust_eh_personality",
    ".weak_definition _rust_eh_personality",
    "_rust_eh_personality:",
);
