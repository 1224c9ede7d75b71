//! A stored sparse suffix tree.

use bytemuck::{Pod, Zeroable, cast_slice};

use crate::base::{Options, Uint, each_width, with_width};
use crate::error::{Error, Result, ensure};
use crate::sst::directory::{BYTE_VALUES, Directory, MOST_DEPTH, starts_len};
use crate::sst::{Sst, Tree};
use crate::store::header::{Header, Kind, WITH_MATCHER, WITH_RECORDS};
use crate::store::{Arrays, Reader, Stored, arrays};
use crate::text::Text;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Fields {
    /// 0 unless the tree is strided.
    step: usize,
    /// 0 before version 4, which added the directory.
    directory_depth: usize,
    unused: [u64; 2],
}

/// Counts the suffixes in the header, and returns the arrays that a matcher's tree has too.
pub(super) fn describe_tree<'s, P: Uint>(tree: &'s Tree<P>, header: &mut Header) -> [&'s [u8]; 4] {
    header.count_positions(&tree.suffixes);
    [&*tree.suffixes, &tree.ranks, &tree.lcps.values, &tree.lcps.table].map(cast_slice)
}

impl<'a> Reader<'a> {
    pub(super) fn tree<P: Uint>(&mut self, count: usize, places: usize) -> Result<Tree<'a, P>> {
        Ok(Tree { suffixes: self.array(count)?, ranks: self.array(places)?, lcps: self.range_min(count)? })
    }

    fn directory(&mut self, header: &Header, depth: usize) -> Result<Directory<'a>> {
        if header.version < WITH_MATCHER {
            return Ok(Directory::none(header.count));
        }
        ensure((1..=MOST_DEPTH).contains(&depth), Error::Damaged)?;
        let model = self.array(BYTE_VALUES)?;
        Ok(Directory::new(model, self.array(starts_len(header.count))?, depth, header.count))
    }
}

impl<'a> Stored<'a> for Sst<'a> {
    const KIND: Kind = Kind::Sst;

    fn offset_in_file(&self) -> Option<usize> {
        each_width!(&self.tree, tree => tree.suffixes.offset_in_file())
    }

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        let [suffixes, ranks, lcps, minima] = each_width!(&self.tree, tree => describe_tree(tree, header));
        let Directory { model, starts, depth, .. } = &self.directory;
        if *depth > 0 {
            header.version = WITH_MATCHER;
        }
        header.set_fields(Fields { step: self.step, directory_depth: *depth, unused: [0; 2] });
        arrays(&[suffixes, ranks, lcps, minima, cast_slice(model), cast_slice(starts)])
    }

    fn assemble(
        text: &Text<'a>,
        header: &Header,
        reader: &mut Reader<'a>,
        options: &Options,
    ) -> Result<Self> {
        let Fields { step, directory_depth, .. } = header.fields();
        let count = header.count;
        // A strided tree has an entry in `ranks` also for the positions that lie in no record.
        let places = if step == 0 { count } else { text.len().div_ceil(step) };
        ensure(count == places || count < places && header.version >= WITH_RECORDS, Error::Damaged)?;
        ensure(count == places || text.has_records(), Error::TextMismatch)?;
        let tree = with_width!(header.is_wide(), P => reader.tree::<P>(count, places)?);
        let directory = reader.directory(header, directory_depth)?;
        Ok(Self { directory, ..Self::new(text, tree, step, options) })
    }
}
