//! A stored partitioning set.

use bytemuck::{Pod, Zeroable, cast_slice};

use crate::base::{Options, Uint, each_width, with_width};
use crate::error::{Error, Result, ensure};
use crate::partition::positions::{Positions, directory_len};
use crate::partition::{LEAST_VALID_TAU, Partition};
use crate::store::header::{Header, Kind};
use crate::store::{Arrays, Reader, Stored, arrays};
use crate::text::Text;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Fields {
    set: SetFields,
    /// The number of positions after refinement and after the filter.
    earlier_lens: [usize; 2],
}

/// The fields that a set shares with an LCE index.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct SetFields {
    pub tau: usize,
    pub directory_shift: u64,
}

impl<'a> Reader<'a> {
    pub(super) fn set<P: Uint>(&mut self, header: &Header, fields: SetFields) -> Result<Positions<'a, P>> {
        ensure(fields.tau >= LEAST_VALID_TAU && fields.directory_shift < 64, Error::Damaged)?;
        let shift = fields.directory_shift as u32;
        let values = self.array(header.count)?;
        Ok(Positions { values, directory: self.array(directory_len(header.text_length, shift))?, shift })
    }
}

impl<'a> Stored<'a> for Partition<'a> {
    const KIND: Kind = Kind::Partition;

    fn offset_in_file(&self) -> Option<usize> {
        each_width!(&self.set, set => set.values.offset_in_file())
    }

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        each_width!(&self.set, set => {
            header.count_positions(&set.values);
            header.set_fields(Fields {
                set: SetFields { tau: self.tau, directory_shift: set.shift.into() },
                earlier_lens: self.earlier_lens,
            });
            arrays(&[cast_slice(&set.values), cast_slice(&set.directory)])
        })
    }

    fn assemble(text: &Text<'a>, header: &Header, reader: &mut Reader<'a>, _: &Options) -> Result<Self> {
        let fields: Fields = header.fields();
        let set = with_width!(header.is_wide(), P => reader.set::<P>(header, fields.set)?);
        Ok(Self { text: text.clone(), tau: fields.set.tau, set, earlier_lens: fields.earlier_lens })
    }
}
