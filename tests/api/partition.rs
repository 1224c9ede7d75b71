//! The partitioning set.

use sparsix::{Options, Partition, Stage};

use crate::support::set::{Broken, broken_rules, check};
use crate::support::texts::{dna, repeat};
use crate::support::{Sample, options};
use crate::{generated, special};

fn positions(sample: &Sample, tau: usize, options: &Options) -> Vec<usize> {
    Partition::build(&sample.text(), tau, options).unwrap().iter().collect()
}

#[test]
fn meets_the_definition_for_every_small_tau() {
    for seed in 0..3000 {
        let (_, sample, tau) = generated(seed, &[4 + seed % 300], |tau| 100 + 12 * tau);
        check(&sample, tau, &options(seed));
    }
}

#[test]
fn meets_the_definition_for_large_tau() {
    for seed in 0..12 {
        let (_, sample, tau) = generated(seed, &[1000, 2048, 2559, 2560, 3000], |tau| 8 * tau);
        check(&sample, tau, &options(seed));
    }
}

#[test]
fn meets_the_definition_on_special_texts() {
    for tau in [4, 5, 8, 19, 20, 40, 139, 140, 256] {
        for (choice, sample) in special(100 + 6 * tau, tau).enumerate() {
            check(&sample, tau, &options(choice));
        }
    }
    check(&Sample::new(&dna(0, 100), 1), usize::MAX, &Options::new());
}

#[test]
fn options_do_not_change_the_set() {
    for seed in 0..8 {
        let (_, sample, tau) = generated(seed, &[[9, 300, 6000, 30_000][seed % 4]], |_| 900_000);
        let expected = positions(&sample, tau, &Options::new());
        for choice in 1..8 {
            assert!(positions(&sample, tau, &options(choice)) == expected, "seed {seed}, choice {choice}");
        }
    }
}

#[test]
fn every_stage_thins_ordinary_text() {
    let mut symbols = dna(1, 600_000);
    for period in [60, 171] {
        symbols.splice(1000..1000, repeat(&dna(2, period), 3000));
    }
    let sample = Sample::new(&symbols, 1);
    for tau in [256, 1000, 2048] {
        let set = Partition::build(&sample.text(), tau, &Options::new()).unwrap();
        let [refined, filtered] = [Stage::Refine, Stage::Filter].map(|stage| set.len_after(stage).unwrap());
        assert!(refined > filtered && 3 * filtered > 4 * set.len(), "{refined}, {filtered}, {}", set.len());
        assert!(set.len() <= 10 * symbols.len() / tau);
    }
}

#[test]
fn the_checker_catches_each_broken_rule() {
    // Two copies of 600 symbols, a run from 1200 to 1600, and unique text.
    let (tau, copy) = (64, dna(1, 600));
    let symbols = [copy.clone(), copy, repeat(&[1, 2, 3], 400), dna(2, 400)].concat();
    let set = positions(&Sample::new(&symbols, 1), tau, &Options::new());
    let broken_by = |change: &dyn Fn(&mut Vec<usize>)| {
        let mut set = set.clone();
        change(&mut set);
        set.sort();
        broken_rules(&symbols, tau, &set)
    };
    let absent = |from: usize| (from..).find(|x| !set.contains(x) && !set.contains(&(x + 600))).unwrap();
    assert_eq!(broken_by(&|_| ()), []);
    assert!(broken_by(&|set| set.push(absent(300))).contains(&Broken::Consistency));
    assert_eq!(
        broken_by(&|set| set.extend([absent(1), absent(1) + 600, absent(30)])),
        [Broken::Synchronization]
    );
    assert_eq!(broken_by(&|set| set.retain(|x| !(1800..1865).contains(x))), [Broken::Density]);
    assert!(broken_by(&|set| set.extend(1264..1536)).contains(&Broken::PeriodicInside));
}
