//! What a library without `std` must bring along.

// The `libc` crate leaves this link to `std` once any package of the build turns on its feature of that name.
#[cfg_attr(unix, link(name = "c"))]
unsafe extern "C" {
    safe fn abort() -> !;
}

/// Misuse gives a status, so only a broken invariant comes here.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

// The precompiled `core` names this routine in its unwind tables, though nothing unwinds. No program
// may see it, since it would take the place of the one in a shared `std`: the shared library hides it, and
// `packaging/archive` makes it local.
#[cfg(all(unix, not(target_vendor = "apple")))]
core::arch::global_asm!(".weak rust_eh_personality", ".hidden rust_eh_personality", "rust_eh_personality:");
#[cfg(all(windows, target_env = "gnu", target_pointer_width = "64"))]
core::arch::global_asm!(
    ".section .text$rust_eh_personality,\"xr\",discard,rust_eh_personality",
    ".globl rust_eh_personality",
    "rust_eh_personality:",
    "ret",
    ".text",
);
#[cfg(target_vendor = "apple")]
core::arch::global_asm!(
    ".private_extern _rust_eh_personality",
    ".weak_definition _rust_eh_personality",
    "_rust_eh_personality:",
);
