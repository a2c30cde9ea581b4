//! The caller's pointers, checked as far as they can be. `name` is the argument's name in the header.

use core::ffi::{CStr, c_char};
use core::mem::replace;
use core::ptr::NonNull;
use core::slice;

use crate::refusal::{Refusal, Result};

/// The start of `len` items. With none, the pointer may be anything.
fn start<T>(pointer: *mut T, len: usize, name: &str) -> Result<'_, NonNull<T>> {
    match NonNull::new(pointer) {
        _ if len == 0 => Ok(NonNull::dangling()),
        None => Err(Refusal::Null(name)),
        Some(start) if !start.is_aligned() => Err(Refusal::Misaligned(name)),
        Some(_) if len > isize::MAX as usize / size_of::<T>() => Err(Refusal::TooLong(name)),
        Some(start) => Ok(start),
    }
}

/// An input array.
///
/// # Safety
/// `items` is null, or points to `len` initialised items that do not change during `'a`.
pub(crate) unsafe fn array<'a, T>(items: *const T, len: usize, name: &str) -> Result<'_, &'a [T]> {
    let start = start(items.cast_mut(), len, name)?;
    // SAFETY: `start` has checked all that the contract does not promise.
    Ok(unsafe { slice::from_raw_parts(start.as_ptr(), len) })
}

/// An array that is the library's to write.
///
/// # Safety
/// `items` is null, or points to `len` items that nothing else uses during `'a`.
pub(crate) unsafe fn array_mut<'a, T>(
    items: *mut T,
    len: usize,
    name: &str,
) -> Result<'_, &'a mut [Slot<T>]> {
    let start = start(items, len, name)?;
    // SAFETY: as in `array`, and a slot need not be initialised.
    Ok(unsafe { slice::from_raw_parts_mut(start.cast().as_ptr(), len) })
}

/// An input array that is changed in place.
///
/// # Safety
/// That of [`array_mut`], and the items are initialised.
pub(crate) unsafe fn in_out_array<'a, T>(items: *mut T, len: usize, name: &str) -> Result<'_, &'a mut [T]> {
    let start = start(items, len, name)?;
    // SAFETY: as in `array`.
    Ok(unsafe { slice::from_raw_parts_mut(start.as_ptr(), len) })
}

/// An output array for a core that takes plain numbers. The caller need not have initialised it, so it is zeroed
/// when the core asks for it. That comes after the core's checks, so a refused call leaves it as it was.
pub(crate) struct Blank<'a> {
    slots: &'a mut [Slot<u32>],
    is_initialised: bool,
}

/// # Safety
/// That of [`array_mut`].
pub(crate) unsafe fn blank_array<'a>(items: *mut u32, len: usize, name: &str) -> Result<'_, Blank<'a>> {
    // SAFETY: the contract is the same.
    Ok(Blank { slots: unsafe { array_mut(items, len, name) }?, is_initialised: false })
}

impl AsMut<[u32]> for Blank<'_> {
    fn as_mut(&mut self) -> &mut [u32] {
        if !replace(&mut self.is_initialised, true) {
            self.slots.fill(Slot::new(0));
        }
        // SAFETY: every slot has been written.
        unsafe { slice::from_raw_parts_mut(self.slots.as_mut_ptr().cast(), self.slots.len()) }
    }
}

/// Converts an array in its own memory, for a core that works in place.
///
/// # Safety
/// Nothing reads the array as its old type until it has been converted back.
pub(crate) unsafe fn recast<A: Copy, B: Copy>(items: &mut [A], convert: impl Fn(A) -> B) -> &mut [B] {
    const { assert!(size_of::<A>() == size_of::<B>() && align_of::<A>() == align_of::<B>()) };
    let (start, len) = (items.as_mut_ptr(), items.len());
    // SAFETY: the layouts are the same, and each item is read before it is replaced.
    unsafe {
        (0..len).for_each(|place| start.add(place).cast::<B>().write(convert(start.add(place).read())));
        slice::from_raw_parts_mut(start.cast(), len)
    }
}

pub(crate) type Slot<T> = core::mem::MaybeUninit<T>;

/// A string.
///
/// # Safety
/// `text` is null, or points to a terminated string that does not change during `'a`.
pub(crate) unsafe fn text<'a>(text: *const c_char, name: &str) -> Result<'_, &'a str> {
    start(text.cast_mut(), 1, name)?;
    // SAFETY: it is not null, so the contract holds.
    unsafe { CStr::from_ptr(text) }.to_str().map_err(|_| Refusal::NotText(name))
}

/// A place for one result. It is no reference, since C lets it lie in an input or be given twice.
pub(crate) struct Output<T>(NonNull<T>);

/// # Safety
/// `place` is null, or can be written until the output is set.
pub(crate) unsafe fn output<T>(place: *mut T, name: &str) -> Result<'_, Output<T>> {
    start(place, 1, name).map(Output)
}

/// An output that the caller may decline with null.
///
/// # Safety
/// That of [`output`].
pub(crate) unsafe fn optional_output<T>(place: *mut T, name: &str) -> Result<'_, Option<Output<T>>> {
    // SAFETY: the contract is the same.
    (!place.is_null()).then(|| unsafe { output(place, name) }).transpose()
}

impl<T> Output<T> {
    /// Ends a call by giving its result.
    pub(crate) fn set(&self, value: T) -> Result<'static> {
        // SAFETY: by the contract of `output`.
        unsafe { self.0.write(value) };
        Ok(())
    }
}

/// An output array and its count. Items past the capacity are counted and dropped.
pub(crate) struct OutputArray<'a, T> {
    slots: &'a mut [Slot<T>],
    len: usize,
    count: Output<usize>,
    name: &'static str,
}

/// # Safety
/// That of [`array_mut`] for `items`, and of [`output`] for `count`.
pub(crate) unsafe fn output_array<'a, T>(
    items: *mut T,
    capacity: usize,
    count: *mut usize,
    name: &'static str,
) -> Result<'static, OutputArray<'a, T>> {
    // SAFETY: the contract is the same.
    unsafe { named_output_array((items, capacity, count), [name, "count"]) }
}

/// The same, where the count has another name.
///
/// # Safety
/// That of [`output_array`].
pub(crate) unsafe fn named_output_array<'a, T>(
    (items, capacity, count): (*mut T, usize, *mut usize),
    [name, count_name]: [&'static str; 2],
) -> Result<'static, OutputArray<'a, T>> {
    // SAFETY: by the contract.
    let (slots, count) = unsafe { (array_mut(items, capacity, name)?, output(count, count_name)?) };
    Ok(OutputArray { slots, len: 0, count, name })
}

impl<T> OutputArray<'_, T> {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn push(&mut self, item: T) {
        if let Some(slot) = self.slots.get_mut(self.len) {
            slot.write(item);
        }
        self.len += 1;
    }

    /// Ends a call by giving the count, also when the items did not fit.
    pub(crate) fn finish(self) -> Result<'static> {
        let fits = self.len <= self.slots.len();
        self.count.set(self.len)?;
        if fits { Ok(()) } else { Err(Refusal::Short(self.name, self.len)) }
    }
}
