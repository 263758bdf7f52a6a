//! The PLC's address space: the segment at `BASE_ADDRESS`, and literals and stack above it.

use super::code::Width;
use super::{Cause, Outcome, Run};
use hlisim_hli::segment::layout::BASE_ADDRESS;
use hlisim_hli::segment::log::Severity;
use hlisim_hli::segment::memory::little_endian;

pub const PRIVATE_ADDRESS: u64 = 0x7000_0000;

enum Region {
    Segment(usize),
    Private(usize),
}

impl Run<'_, '_> {
    #[inline(always)]
    fn region(&mut self, address: u64, size: usize) -> Outcome<Region> {
        let (shared, private) =
            (address.wrapping_sub(BASE_ADDRESS) as usize, address.wrapping_sub(PRIVATE_ADDRESS) as usize);
        if self.readable.contains(&shared) && size <= self.readable.end - shared {
            Ok(Region::Segment(shared))
        } else if private < self.state.private.len() && size <= self.state.private.len() - private {
            Ok(Region::Private(private))
        } else {
            self.stop(Cause::Pointer(address))
        }
    }

    #[inline(always)]
    fn number<const SIZE: usize>(&mut self, address: u64) -> Outcome<u64> {
        Ok(match self.region(address, SIZE)? {
            Region::Segment(offset) => self.memory.load(offset, SIZE),
            Region::Private(offset) => {
                let mut bytes = [0; 8];
                bytes[..SIZE].copy_from_slice(&self.state.private[offset..offset + SIZE]);
                u64::from_le_bytes(bytes)
            }
        })
    }

    #[inline(always)]
    pub(super) fn load(&mut self, address: u64, width: Width) -> Outcome<u64> {
        Ok(match width {
            Width::Bool => (self.number::<1>(address)? != 0).into(),
            Width::U8 => self.number::<1>(address)?,
            Width::I8 => Width::I8.wrap(self.number::<1>(address)?),
            Width::U16 => self.number::<2>(address)?,
            Width::I16 => Width::I16.wrap(self.number::<2>(address)?),
            Width::U32 => self.number::<4>(address)?,
            Width::I32 => Width::I32.wrap(self.number::<4>(address)?),
            Width::F32 => f64::from(f32::from_bits(self.number::<4>(address)? as u32)).to_bits(),
            Width::Full => self.number::<8>(address)?,
        })
    }

    #[inline(always)]
    fn put<const SIZE: usize>(&mut self, address: u64, value: u64) -> Outcome<()> {
        match self.region(address, SIZE)? {
            Region::Segment(offset) if offset >= self.vendor_end => self.memory.store(offset, SIZE, value),
            Region::Private(offset) if offset >= self.program.literals.len() => {
                self.state.private[offset..offset + SIZE].copy_from_slice(&value.to_le_bytes()[..SIZE]);
            }
            _ => self.write(address, &value.to_le_bytes()[..SIZE], true)?,
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn store(&mut self, address: u64, width: Width, value: u64) -> Outcome<()> {
        match width {
            Width::Bool | Width::U8 | Width::I8 => self.put::<1>(address, value),
            Width::U16 | Width::I16 => self.put::<2>(address, value),
            Width::U32 | Width::I32 => self.put::<4>(address, value),
            Width::F32 => self.put::<4>(address, (f64::from_bits(value) as f32).to_bits().into()),
            Width::Full => self.put::<8>(address, value),
        }
    }

    pub(super) fn read(&mut self, address: u64, out: &mut [u8]) -> Outcome<()> {
        match self.region(address, out.len())? {
            Region::Segment(offset) => self.memory.read(offset, out),
            Region::Private(offset) => out.copy_from_slice(&self.state.private[offset..offset + out.len()]),
        }
        Ok(())
    }

    /// The CNC's bytes stay as they are. Writing one is reported: always if the write `is_member`,
    /// and in a larger block only if it would change the byte.
    #[inline(never)]
    pub(super) fn write(&mut self, address: u64, bytes: &[u8], is_member: bool) -> Outcome<()> {
        match self.region(address, bytes.len())? {
            Region::Private(offset) if offset >= self.program.literals.len() => {
                self.state.private[offset..offset + bytes.len()].copy_from_slice(bytes);
            }
            Region::Segment(offset) if offset >= self.context.interface.layout.platform => {
                if (offset..offset + bytes.len()).all(|offset| {
                    offset >= self.vendor_end
                        || self.ownership.is_writable(&self.context.interface.layout, offset)
                }) {
                    match bytes.len() {
                        size @ (1 | 2 | 4 | 8) => self.memory.store(offset, size, little_endian(bytes)),
                        _ => self.memory.write(offset, bytes),
                    }
                } else {
                    bytes
                        .iter()
                        .enumerate()
                        .for_each(|(index, &byte)| self.write_guarded(offset + index, byte, is_member));
                }
            }
            _ => return self.stop(Cause::ReadOnly(address)),
        }
        Ok(())
    }

    #[cold]
    fn write_guarded(&mut self, offset: usize, byte: u8, is_member: bool) {
        let layout = &self.context.interface.layout;
        if self.ownership.is_writable(layout, offset) {
            return self.memory.store(offset, 1, byte.into());
        }
        let position = if self.position < self.program.library_end { self.site } else { self.position };
        let counts = is_member || self.memory.load(offset, 1) != u64::from(byte);
        if counts
            && !self.state.reported.contains(&position)
            && self.state.reported.try_push(position).is_ok()
        {
            let path = self.ownership.path(layout, offset);
            let at = self.program.sources.locate(position);
            self.context.log(
                0,
                0,
                Severity::Error,
                format_args!("{at}: the PLC writes {path}, which belongs to the CNC; the write is dropped"),
            );
        }
    }

    /// Copies as `MEMMOVE` does.
    pub(super) fn copy(&mut self, target: u64, source: u64, size: usize) -> Outcome<()> {
        const PART: usize = 256;
        self.region(source, size)?;
        self.spend(size / 32)?;
        let (mut buffer, parts) = ([0; PART], size.div_ceil(PART));
        for part in 0..parts {
            let start = PART * if target > source { parts - 1 - part } else { part };
            let buffer = &mut buffer[..PART.min(size - start)];
            self.read(source + start as u64, buffer)?;
            self.write(target.wrapping_add(start as u64), buffer, false)?;
        }
        Ok(())
    }
}
