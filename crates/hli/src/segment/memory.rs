//! Memory that other processes write at any moment, and safe typed views of it.
//!
//! No reference to plain data in it is ever formed: every access is an aligned atomic load or
//! store, with acquire and release ordering, so a semaphore publishes the data written before it.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64};

use shared_memory::Shmem;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::types::{BOOL, STRING};

/// A mapped segment or a private, zeroed block. Its start is aligned to 8 bytes.
pub struct Memory {
    base: NonNull<u8>,
    len: usize,
    _backing: Backing,
}

#[expect(dead_code, reason = "held so that the memory lives as long as `Memory`")]
enum Backing {
    Private(Vec<u64>),
    Shared(Shmem),
}

// SAFETY: the bytes are reached through atomics only, and the backing is touched only when dropped.
unsafe impl Send for Memory {}
// SAFETY: as for `Send`.
unsafe impl Sync for Memory {}

impl Memory {
    pub fn private(len: usize) -> Self {
        let mut words = vec![0_u64; len.div_ceil(8)];
        let base = NonNull::new(words.as_mut_ptr().cast()).expect("a vector is never at null");
        Self { base, len, _backing: Backing::Private(words) }
    }

    pub fn shared(mapping: Shmem) -> Self {
        let base = NonNull::new(mapping.as_ptr()).expect("a mapping is never at null");
        Self { base, len: mapping.len(), _backing: Backing::Shared(mapping) }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The view of a `T` at `offset`, if it lies inside and is aligned.
    #[inline(always)]
    pub fn try_at<T>(&self, offset: usize) -> Option<At<'_, T>> {
        let inside = offset <= self.len && size_of::<T>() <= self.len - offset;
        (inside && offset.is_multiple_of(align_of::<T>())).then(|| At {
            // SAFETY: `offset` is within the block, as just checked.
            address: unsafe { self.base.add(offset) },
            view: PhantomData,
        })
    }

    /// The view of a `T` at an offset that a checked layout gave.
    #[inline(always)]
    pub fn at<T>(&self, offset: usize) -> At<'_, T> {
        self.try_at(offset).expect("the layout lies inside the memory")
    }

    pub fn offset_of<T>(&self, view: At<'_, T>) -> usize {
        view.address.addr().get() - self.base.addr().get()
    }

    /// Copies bytes out, by the widest aligned loads, so that no member is torn.
    pub fn read(&self, mut offset: usize, mut out: &mut [u8]) {
        while !out.is_empty() {
            let width = widest(offset, out.len());
            if width == 8 {
                let (words, rest) = out.as_chunks_mut::<8>();
                let cells = self.words(offset, words.len());
                for (word, cell) in words.iter_mut().zip(cells) {
                    *word = cell.load(Relaxed).to_le_bytes();
                }
                offset += words.len() * 8;
                out = rest;
                continue;
            }
            let (head, rest) = out.split_at_mut(width);
            head.copy_from_slice(&self.load(offset, width).to_le_bytes()[..width]);
            (offset, out) = (offset + width, rest);
        }
    }

    /// Copies bytes in, by the widest aligned stores.
    pub fn write(&self, mut offset: usize, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (head, rest) = bytes.split_at(widest(offset, bytes.len()));
            self.store(offset, head.len(), little_endian(head));
            (offset, bytes) = (offset + head.len(), rest);
        }
    }

    /// An unsigned number of 1, 2, 4 or 8 bytes, at any alignment.
    #[inline(always)]
    pub fn load(&self, offset: usize, size: usize) -> u64 {
        let aligned = match size {
            1 => self.try_at::<u8>(offset).map(|at| at.get().into()),
            2 => self.try_at::<u16>(offset).map(|at| at.get().into()),
            4 => self.try_at::<u32>(offset).map(|at| at.get().into()),
            _ => self.try_at::<u64>(offset).map(At::get),
        };
        aligned.unwrap_or_else(|| self.load_bytewise(offset, size))
    }

    /// Stores the low `size` bytes of `value`, at any alignment.
    #[inline(always)]
    pub fn store(&self, offset: usize, size: usize, value: u64) {
        let aligned = match size {
            1 => self.try_at::<u8>(offset).map(|at| at.set(value as u8)),
            2 => self.try_at::<u16>(offset).map(|at| at.set(value as u16)),
            4 => self.try_at::<u32>(offset).map(|at| at.set(value as u32)),
            _ => self.try_at::<u64>(offset).map(|at| at.set(value)),
        };
        if aligned.is_none() {
            self.store_bytewise(offset, size, value);
        }
    }

    #[cold]
    fn load_bytewise(&self, offset: usize, size: usize) -> u64 {
        (0..size).fold(0, |sum, i| sum | u64::from(self.at::<u8>(offset + i).get()) << (8 * i))
    }

    #[cold]
    fn store_bytewise(&self, offset: usize, size: usize, value: u64) {
        (0..size).for_each(|i| self.at::<u8>(offset + i).set((value >> (8 * i)) as u8));
    }

    fn words(&self, offset: usize, count: usize) -> &[AtomicU64] {
        assert!(offset.is_multiple_of(8) && offset + count * 8 <= self.len);
        // SAFETY: the range is aligned and inside the block, and any bytes are valid atomics.
        unsafe { std::slice::from_raw_parts(self.base.add(offset).cast().as_ptr(), count) }
    }
}

fn widest(offset: usize, len: usize) -> usize {
    1 << offset.trailing_zeros().min(len.ilog2()).min(3)
}

/// The unsigned number in up to 8 little-endian bytes.
#[doc(hidden)]
pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

/// A live view of a `T` in the interface. Nothing is copied until a member is read.
///
/// The view of a struct has one method for each member, named like it. Write only what the PLC
/// owns (`_w` and `_rw`): the engine overwrites or ignores anything else.
pub struct At<'a, T> {
    address: NonNull<u8>,
    view: PhantomData<fn() -> (&'a Memory, T)>,
}

// SAFETY: a view is a shared borrow of `Memory`, which is `Sync`.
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
    /// The `U` that lies `OFFSET` bytes into this `T`. The fit is checked at compile time.
    #[inline(always)]
    #[doc(hidden)]
    pub fn member<U, const OFFSET: usize>(self) -> At<'a, U> {
        const {
            assert!(OFFSET + size_of::<U>() <= size_of::<T>());
            assert!(align_of::<U>() <= align_of::<T>() && OFFSET.is_multiple_of(align_of::<U>()));
        }
        // SAFETY: the member lies inside this view, which lies inside the block.
        At { address: unsafe { self.address.add(OFFSET) }, view: PhantomData }
    }

    fn cells(self) -> &'a [AtomicU8] {
        // SAFETY: the view covers `size_of::<T>()` bytes of a block that outlives `'a`.
        unsafe { std::slice::from_raw_parts(self.address.cast().as_ptr(), size_of::<T>()) }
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
        for (byte, cell) in out.iter_mut().zip(self.cells()) {
            *byte = cell.load(Relaxed);
        }
    }

    /// Overwrites the whole value. Only for values that one side owns entirely.
    #[doc(hidden)]
    pub fn write(self, value: &T)
    where
        T: IntoBytes + Immutable,
    {
        self.write_bytes(0, value.as_bytes());
    }

    /// Writes as much of `bytes` as fits from `start` on.
    #[doc(hidden)]
    pub fn write_bytes(self, start: usize, bytes: &[u8]) {
        for (cell, &byte) in self.cells().iter().skip(start).zip(bytes) {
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
        // SAFETY: the element lies inside this view.
        At { address: unsafe { self.address.add(index * size_of::<T>()) }, view: PhantomData }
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
    pub trait Sealed {}
}

/// An elementary type that is read and written in one access.
pub trait Scalar: sealed::Sealed + Sized {
    /// The Rust value: `bool` for `BOOL`, otherwise the number itself.
    type Value: Copy + PartialEq + Default;

    #[doc(hidden)]
    fn load(at: At<'_, Self>) -> Self::Value;
    #[doc(hidden)]
    fn store(at: At<'_, Self>, value: Self::Value);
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

macro_rules! scalars {
    ($($ty:ty: $value:ty, $atomic:ty, $from:expr, $to:expr;)*) => {$(
        impl sealed::Sealed for $ty {}

        impl<'a> At<'a, $ty> {
            #[inline(always)]
            #[doc(hidden)]
            pub fn atomic(self) -> &'a $atomic {
                const { assert!(size_of::<$ty>() == size_of::<$atomic>()) };
                const { assert!(align_of::<$ty>() == align_of::<$atomic>()) };
                // SAFETY: the view is aligned and inside the block, and any bytes are a valid atomic.
                unsafe { self.address.cast().as_ref() }
            }
        }

        impl Scalar for $ty {
            type Value = $value;

            #[inline(always)]
            fn load(at: At<'_, Self>) -> $value {
                $from(at.atomic().load(Acquire))
            }

            #[inline(always)]
            fn store(at: At<'_, Self>, value: $value) {
                at.atomic().store($to(value), Release);
            }
        }
    )*};
}

scalars! {
    BOOL: bool, AtomicU8, |byte| byte != 0, u8::from;
    u8: u8, AtomicU8, u8::from, u8::from;
    i8: i8, AtomicU8, u8::cast_signed, i8::cast_unsigned;
    u16: u16, AtomicU16, u16::from, u16::from;
    i16: i16, AtomicU16, u16::cast_signed, i16::cast_unsigned;
    u32: u32, AtomicU32, u32::from, u32::from;
    i32: i32, AtomicU32, u32::cast_signed, i32::cast_unsigned;
    u64: u64, AtomicU64, u64::from, u64::from;
    f64: f64, AtomicU64, f64::from_bits, f64::to_bits;
}
