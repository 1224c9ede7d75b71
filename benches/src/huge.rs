//! All three structures over a mapped file of more than 2^32 symbols.

use std::{error::Error, fs, io::Write, path::Path};

use sparsix::{Lce, Options, Partition, Sst, Text};

use crate::baselines::scan;
use crate::measure::{once, random};
use crate::report::{Report, figure};

pub fn run(corpus: &Path, report: &mut Report) -> Result<(), Box<dyn Error>> {
    // Copies of one text and a last symbol that differs: answers pass 2^32, and are known without a scan.
    let (piece, path) = (fs::read(corpus.join("strains.txt"))?, corpus.join("huge.tmp"));
    let mut file = fs::File::create(&path)?;
    (0..(1 << 32) / piece.len() + 3).try_for_each(|_| file.write_all(&piece))?;
    file.write_all(b"~")?;
    file.sync_all()?;
    // SAFETY: nothing writes to the file from here on.
    let text = unsafe { Text::map(&path, 1) }?;
    fs::remove_file(&path)?;
    let (n, bytes, options) = (text.len(), text.as_bytes(), Options::new());
    let lce = |i: usize, j: usize| {
        if i != j && i.abs_diff(j).is_multiple_of(piece.len()) { n - 1 - i.max(j) } else { scan(bytes, i, j) }
    };
    assert_eq!(scan(bytes, 0, piece.len()), lce(0, piece.len()));
    let mut row = |name: &str, seconds: f64, peak: usize, position: usize, answer: Option<usize>| {
        assert!(position > 1 << 32 && answer.is_none_or(|answer| answer > 1 << 32));
        let cells = [
            ("Structure", name.to_owned()),
            ("n", n.to_string()),
            ("Build, s", figure(seconds)),
            ("Peak, MB", figure(peak as f64 / 1e6)),
            ("Largest position checked", position.to_string()),
            ("Largest answer checked", answer.map_or(String::new(), |answer| answer.to_string())),
        ];
        report.row("A mapped file past 2^32 symbols", &cells);
    };

    let set = once(|| Partition::build(&text, 0, &options).unwrap());
    let copy = |copy: usize| {
        let inside = copy * piece.len()..(copy + 1) * piece.len();
        set.value.iter().filter(move |at| inside.contains(at)).map(|at| at % piece.len())
    };
    let last_inner = n / piece.len() - 2;
    assert!(copy(1).eq(copy(last_inner)));
    row(
        "Set",
        set.seconds,
        set.peak,
        last_inner * piece.len() + copy(last_inner).max().ok_or("empty set")?,
        None,
    );

    let starts = random(8, 20_000, piece.len());
    let mut positions: Vec<usize> =
        starts.iter().flat_map(|start| (*start..n - 1).step_by(piece.len())).collect();
    positions.sort_unstable();
    positions.dedup();
    let tree = once(|| Sst::build(&text, &positions, &options).unwrap());
    let index = once(|| Lce::build(&text, 0, &options).unwrap());
    let mut suffixes: Vec<usize> = tree.value.suffixes().collect();
    for (pair, lcp) in suffixes.windows(2).zip(tree.value.lcps().skip(1)) {
        assert_eq!((lce(pair[0], pair[1]), index.value.query(pair[0], pair[1])), (lcp, Ok(lcp)));
        assert!(bytes.get(pair[0] + lcp) < bytes.get(pair[1] + lcp));
    }
    suffixes.sort_unstable();
    assert!(suffixes == positions);
    let (position, answer) = (positions[positions.len() - 1], tree.value.lcps().max());
    row("LCE index", index.seconds, index.peak, position, answer);
    row(&format!("Tree of {} suffixes", positions.len()), tree.seconds, tree.peak, position, answer);
    Ok(())
}
