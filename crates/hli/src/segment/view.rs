//! Typed views of live memory: [`At`] stands for one value that other processes may write.
//!
//! A view comes from `Memory::at`, which checks its bounds and alignment once. Going on to a member
//! is checked at compile time, so `channel.head().error_r().get()` is a single load.
//!
//! The same bytes can be reached here one by one, as a member and as part of a word. That is sound
//! by the assumption about mixed sizes, which `memory.rs` states.
#![allow(unsafe_code, reason = "shared memory is only reachable through a raw pointer")]

use std::marker::PhantomData;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64};

use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::types::elementary::{BOOL, STRING};

/// A live view of a `T` in the interface. Nothing is copied until a member is read.
///
/// The view of a struct has one method for each member, named like it. Write only what the PLC
/// owns (`_w` and `_rw`): the engine overwrites or ignores anything else.
pub struct At<'a, T> {
    address: NonNull<u8>,
    /// The view borrows the memory for `'a`, and owns no `T`.
    borrow: PhantomData<&'a ()>,
    target: PhantomData<fn() -> T>,
}

// SAFETY: a view is a shared borrow of a `Memory`, which is `Sync`.
unsafe impl<T> Send for At<'_, T> {}
// SAFETY: as for `Send`.
unsafe impl<T> Sync for At<'_, T> {}

impl<T> Clone for At<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for At<'_, T> {}

impl<'a, T> At<'a, T> {
    /// The view of the `T` at `address`.
    ///
    /// # Safety
    /// The `T` must be aligned, and lie wholly inside a `Memory` that outlives `'a`.
    #[inline(always)]
    pub(super) unsafe fn new(address: NonNull<u8>) -> Self {
        Self { address, borrow: PhantomData, target: PhantomData }
    }

    /// Where the value lies in this process.
    #[inline(always)]
    pub(super) fn address(self) -> usize {
        self.address.addr().get()
    }

    /// The `U` that lies `OFFSET` bytes into this `T`. The fit is checked at compile time.
    #[inline(always)]
    pub(crate) fn member<U, const OFFSET: usize>(self) -> At<'a, U> {
        const {
            assert!(OFFSET + size_of::<U>() <= size_of::<T>());
            assert!(align_of::<U>() <= align_of::<T>() && OFFSET.is_multiple_of(align_of::<U>()));
        }
        // SAFETY: the member is aligned and lies inside this view, as just asserted.
        unsafe { At::new(self.address.add(OFFSET)) }
    }

    /// Copies the whole value out. It is consistent while a semaphore guards it; for status,
    /// take a [`Snapshot`](crate::Snapshot) instead.
    pub fn read(self) -> T
    where
        T: FromBytes + IntoBytes,
    {
        let mut value = T::new_zeroed();
        self.read_bytes(value.as_mut_bytes());
        value
    }

    /// Copies the first bytes out, as many as `out` holds.
    pub(crate) fn read_bytes(self, out: &mut [u8]) {
        for (byte, cell) in out.iter_mut().zip(self.byte_cells()) {
            *byte = cell.load(Relaxed);
        }
    }

    /// Each byte of the value as an atomic of its own.
    fn byte_cells(self) -> &'a [AtomicU8] {
        // SAFETY: the view covers `size_of::<T>()` bytes of a block that outlives `'a`. Others reach
        // these bytes with wider atomics: see the assumption about mixed sizes.
        unsafe { std::slice::from_raw_parts(self.address.cast().as_ptr(), size_of::<T>()) }
    }
}

// For hlisim's other crates. A client must not write whole structs, because the CNC's members lie
// between the PLC's.
#[doc(hidden)]
impl<T> At<'_, T> {
    /// Overwrites the whole value. Only for values that one side owns entirely.
    pub fn write(self, value: &T)
    where
        T: IntoBytes + Immutable,
    {
        self.write_bytes(0, value.as_bytes());
    }

    /// Writes as much of `bytes` as fits from byte `start` of the value on.
    pub fn write_bytes(self, start: usize, bytes: &[u8]) {
        for (cell, &byte) in self.byte_cells().iter().skip(start).zip(bytes) {
            cell.store(byte, Relaxed);
        }
    }
}

impl<'a, T, const N: usize> At<'a, [T; N]> {
    /// One element.
    ///
    /// # Panics
    /// If `index` is not below the array's length.
    #[inline(always)]
    pub fn at(self, index: usize) -> At<'a, T> {
        assert!(index < N, "index {index} is outside an array of {N}");
        // SAFETY: the element is aligned like the array, and lies inside this view.
        unsafe { At::new(self.address.add(index * size_of::<T>())) }
    }

    /// Every element, in order.
    pub fn iter(self) -> impl Iterator<Item = At<'a, T>> {
        (0..N).map(move |index| self.at(index))
    }
}

impl<const N: usize> At<'_, STRING<N>> {
    /// Stores `text`, cut to fit.
    pub fn set_text(self, text: &str) {
        self.write(&STRING::new(text));
    }
}

mod sealed {
    /// Keeps other crates from implementing [`Scalar`](super::Scalar).
    pub trait Sealed {}
}

/// An elementary type that is read and written in one access.
pub trait Scalar: sealed::Sealed + Sized {
    /// The Rust value: `bool` for `BOOL`, otherwise the number itself.
    type Value: Copy + PartialEq + Default;

    /// What [`At::get`] does for this type.
    #[doc(hidden)]
    fn load(view: At<'_, Self>) -> Self::Value;

    /// What [`At::set`] does for this type.
    #[doc(hidden)]
    fn store(view: At<'_, Self>, value: Self::Value);
}

impl<T: Scalar> At<'_, T> {
    /// The value now.
    #[inline(always)]
    pub fn get(self) -> T::Value {
        T::load(self)
    }

    /// Stores a value, and leaves its neighbours alone.
    #[inline(always)]
    pub fn set(self, value: T::Value) {
        T::store(self, value);
    }
}

/// Implements [`Scalar`] for a type: it is held in an unsigned atomic of its own size, and two
/// functions convert between that atomic's bits and the Rust value.
macro_rules! scalar {
    ($ty:ty as $value:ty, in $atomic:ty, from_bits: $from_bits:expr, to_bits: $to_bits:expr) => {
        impl sealed::Sealed for $ty {}

        #[doc(hidden)]
        impl<'a> At<'a, $ty> {
            /// The atomic itself, for protocols that need more than a load and a store.
            #[inline(always)]
            pub fn atomic(self) -> &'a $atomic {
                const { assert!(size_of::<$ty>() == size_of::<$atomic>()) };
                const { assert!(align_of::<$ty>() == align_of::<$atomic>()) };
                // SAFETY: the view is aligned and inside the block, and any bytes are a valid atomic.
                // Others reach these bytes with other sizes: see the assumption about mixed sizes.
                unsafe { self.address.cast().as_ref() }
            }
        }

        impl Scalar for $ty {
            type Value = $value;

            #[inline(always)]
            fn load(view: At<'_, Self>) -> $value {
                // Partner: the store below. Whoever sees a semaphore raised sees the data behind it.
                $from_bits(view.atomic().load(Acquire))
            }

            #[inline(always)]
            fn store(view: At<'_, Self>, value: $value) {
                view.atomic().store($to_bits(value), Release);
            }
        }
    };
}

scalar!(BOOL as bool, in AtomicU8, from_bits: |byte| byte != 0, to_bits: u8::from);
scalar!(u8 as u8, in AtomicU8, from_bits: u8::from, to_bits: u8::from);
scalar!(i8 as i8, in AtomicU8, from_bits: u8::cast_signed, to_bits: i8::cast_unsigned);
scalar!(u16 as u16, in AtomicU16, from_bits: u16::from, to_bits: u16::from);
scalar!(i16 as i16, in AtomicU16, from_bits: u16::cast_signed, to_bits: i16::cast_unsigned);
scalar!(u32 as u32, in AtomicU32, from_bits: u32::from, to_bits: u32::from);
scalar!(i32 as i32, in AtomicU32, from_bits: u32::cast_signed, to_bits: i32::cast_unsigned);
scalar!(u64 as u64, in AtomicU64, from_bits: u64::from, to_bits: u64::from);
scalar!(f64 as f64, in AtomicU64, from_bits: f64::from_bits, to_bits: f64::to_bits);
