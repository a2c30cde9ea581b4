//! The arena and what is carved from it.

use std::alloc::System;
use std::vec;

use super::*;

#[test]
fn pieces_are_aligned_and_disjoint_at_any_offset() {
    let mut buffer = [MaybeUninit::new(0xA5); 200];
    for offset in 0..ALIGN {
        let mut arena = Arena::over(&mut buffer[offset..]);
        let (bytes, wide) = arena.carve(|c| (c.filled(3, 1u8), c.filled(2, -1i128))).unwrap();
        assert_eq!(wide.as_ptr().addr() % ALIGN, 0);
        assert_eq!((&*bytes, &*wide), (&[1; 3][..], &[-1; 2][..]));
        assert_eq!(arena.used(), 48);
    }
}

enum Bare {}

impl Tenant for Bare {
    type In<'x> = Arena<'x>;

    fn new(arena: Arena<'_>) -> Arena<'_> {
        arena
    }

    fn arena<'s, 'x>(state: &'s mut Self::In<'x>) -> &'s mut Arena<'x> {
        state
    }
}

#[test]
fn a_request_that_does_not_fit_takes_nothing() {
    let mut buffer = vec![MaybeUninit::uninit(); 100];
    for mut owner in [Owner::<Bare>::over(&mut buffer), Owner::with_allocator(&System, 100)] {
        owner.write(|arena, _| {
            assert!(arena.carve(|c| (c.filled(8, 0u64), c.filled(8, 0u64))).is_err());
            assert!(arena.carve(|c| c.filled(usize::MAX, 0u64)).is_err());
            assert_eq!(arena.used(), 0);
            assert_eq!(arena.carve(|c| c.filled(8, 7u64)).unwrap(), [7; 8]);
        });
    }
}

#[test]
fn a_list_keeps_its_order_across_segments_and_truncation() {
    Owner::<Bare>::with_allocator(&System, usize::MAX).write(|arena, _| {
        let mut list = List::new();
        for item in 0..100u64 {
            list.push(arena, item).unwrap();
        }
        assert_eq!(arena.used(), List::<u64>::bytes(100));
        list.truncate(5);
        list.push(arena, 77).unwrap();
        assert!(list.iter().copied().eq([0, 1, 2, 3, 4, 77]));
        assert_eq!(list.get(6), None);
    });
}

#[test]
fn a_reserve_keeps_its_items_as_it_grows_and_gives_back_what_it_leaves() {
    let (allowance, mut reserve) = (&mut Allowance::new(&System, 1000), Reserve::default());
    for item in 0..50u64 {
        if reserve.spare() == 0 {
            let full = reserve.len();
            double(full, [full + 1, usize::MAX], |items| reserve.grow_to(items, allowance)).unwrap();
        }
        reserve.push(item);
    }
    assert_eq!(reserve.grow_to(99, allowance), Err(OutOfMemory));
    assert!(reserve.iter().copied().eq(0..50) && allowance.taken() == 8 * reserve.capacity());
}
