//! A searcher's SMEMs against those of `bwa fastmap`.

use std::fs;
use std::path::Path;
use std::process::Command;

use sparsix::{Alphabet, Genome, Hit, MatchKind, Options, Searcher, Strand, Strands};

use crate::store::empty_folder;
use crate::support::genome::*;
use crate::support::texts::Rng;

fn bwa(folder: &Path, arguments: &str) -> String {
    let output =
        Command::new("bwa").args(arguments.split(' ')).current_dir(folder).output().expect("bwa is missing");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A line `SQ` starts a query. A line `EM` has a stretch, its count, and its places as `s0:+17`, counted from 1.
fn hits_in(fastmap: &str) -> Vec<Hit> {
    let mut hits = Vec::new();
    for (query, block) in fastmap.split("SQ\t").skip(1).enumerate() {
        for line in block.lines().filter_map(|line| line.strip_prefix("EM\t")) {
            let fields: Vec<&str> = line.split('\t').collect();
            let [query_start, end, count] = [0, 1, 2].map(|at| fields[at].parse::<usize>().unwrap());
            hits.extend(fields[3..].iter().map(|place| {
                let (name, position) = place.split_once(':').unwrap();
                let strand = if position.starts_with('+') { Strand::Forward } else { Strand::Reverse };
                let (sequence, start) =
                    (name[1..].parse().unwrap(), position[1..].parse::<usize>().unwrap() - 1);
                Hit { query, query_start, length: end - query_start, sequence, start, count, strand }
            }));
        }
    }
    hits
}

#[test]
#[ignore = "needs bwa; scripts/check/rust runs it"]
fn smems_and_their_counts_are_those_of_bwa_fastmap() {
    let rng = &mut Rng(1);
    let array: Vec<u8> = bases(rng, 37).into_iter().cycle().take(4000).collect();
    let half = bases(rng, 60);
    // bwa lets a match run from one sequence into the next, so each has unique ends. It also puts bases in place of N.
    let sequences =
        [with_repeats(rng, 120), with_repeats(rng, 30), mutated(rng, &array, 80, b"ACGT")].map(|middle| {
            let palindrome = [half.clone(), reverse_complement(&half)].concat();
            [bases(rng, 200), middle, vec![b'A'; 90], palindrome, bases(rng, 200)].concat()
        });
    let queries: Vec<_> = sequences.iter().flat_map(|letters| reads(rng, letters, 700, 150)).collect();
    let folder = empty_folder("bwa");
    fs::write(folder.join("genome.fa"), fasta(&sequences)).unwrap();
    fs::write(folder.join("reads.fa"), fasta(&queries)).unwrap();
    bwa(&folder, "index genome.fa");

    for min_length in [11, 19, 40] {
        let mut expected =
            hits_in(&bwa(&folder, &format!("fastmap -l {min_length} -w 1000000 genome.fa reads.fa")));
        expected.sort_by_key(|hit| {
            let is_reverse = hit.strand == Strand::Reverse;
            let end = hit.query_start + hit.length;
            let along_strand = if is_reverse { queries[hit.query].len() - end } else { hit.query_start };
            (hit.query, is_reverse, along_strand, hit.sequence, hit.start)
        });
        assert!(expected.iter().filter(|hit| hit.count > 20).count() > 1000);

        let genome =
            Genome::build(&batch_of(&sequences), Alphabet::Nucleotides, min_length, &Options::new()).unwrap();
        let mut searcher = Searcher::new(&genome, settings(MatchKind::SuperMaximal, Strands::Both)).unwrap();
        assert_same_hits(&searcher.collect(&queries, &Options::new()).unwrap(), &expected, min_length);
    }
}
