//! Read-only texts with an unreadable page on each side.

use sparsix::{Lce, Sst, Text};

use crate::support::texts::{Rng, mixed};
use crate::support::{Sample, lce, options, tree};

/// The bytes between the guards: a multiple of every page size.
const ROOM: usize = 1 << 16;

#[test]
fn nothing_reads_outside_the_text() {
    let mut map = memmap2::MmapMut::map_anon(3 * ROOM).unwrap();
    let base = map.as_mut_ptr();
    let protect = |part: usize, access: i32| {
        // SAFETY: the range lies within the mapping, and nothing refers to it while it is closed.
        assert_eq!(unsafe { libc::mprotect(base.add(part * ROOM).cast(), ROOM, access) }, 0);
    };
    protect(0, libc::PROT_NONE);
    protect(2, libc::PROT_NONE);
    for seed in 0..400 {
        let mut rng = Rng(seed as u64);
        let (len, tau) = (if seed < 300 { seed / 2 } else { rng.below(3000) }, rng.pick(&[4, 20, 60, 200]));
        let sample = Sample::new(&mixed(&mut rng, len, tau), rng.pick(&[1, 1, 2, 4, 8]));
        let size = len * sample.size;
        let start = if seed % 2 == 0 { ROOM } else { 2 * ROOM - size };
        protect(1, libc::PROT_READ | libc::PROT_WRITE);
        // SAFETY: the range lies within the open middle of the mapping, and this is the only reference.
        let bytes = unsafe { std::slice::from_raw_parts_mut(base.add(start), size) };
        bytes.copy_from_slice(sample.text().as_bytes());
        protect(1, libc::PROT_READ);

        let (text, options) = (Text::from_bytes(bytes, sample.size).unwrap(), options(seed / 2));
        lce::check(&mut rng, &sample.symbols, &Lce::build(&text, tau, &options).unwrap(), 50);
        let all: Vec<usize> = (0..len).collect();
        let tree = Sst::build_strided(&text, 1, &options).unwrap();
        tree::check_arrays(&sample.symbols, &all, &tree);
        let (mut first, mut count) = ([0], [0]);
        tree.find_batch(&[&text], &mut first, &mut count).unwrap();
        assert_eq!((count[0], text.match_left(len, &text)), (len.min(1), Ok(len)));
    }
}
