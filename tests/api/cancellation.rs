//! Progress reports, cancellation, and small stacks.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use sparsix::{Error, Lce, Options, Sst, Stage};

use crate::support::Sample;
use crate::support::texts::{fibonacci, hostile};

const STAGES: [Stage; 6] =
    [Stage::Sort, Stage::Refine, Stage::Filter, Stage::Recompress, Stage::Rank, Stage::Resolve];

#[test]
fn reports_come_in_order_on_the_calling_thread() {
    let (sample, caller, reports) =
        (Sample::new(&fibonacci(2_000_000), 1), thread::current().id(), Mutex::new(Vec::new()));
    let record = |stage, fraction| {
        assert_eq!(thread::current().id(), caller);
        reports.lock().unwrap().push((stage, fraction));
        Continue(())
    };
    Sst::build_strided(&sample.text(), 5, &Options::new().threads(3).progress(&record)).unwrap();
    let mut reports = reports.into_inner().unwrap();
    assert!(reports.is_sorted() && reports.iter().all(|report| (0.0..=1.0).contains(&report.1)));
    reports.dedup_by_key(|report| report.0);
    assert_eq!(reports, STAGES.map(|stage| (stage, 0.0)));
}

#[test]
fn each_stage_can_be_cancelled_and_is_the_last_reported() {
    let sample = Sample::new(&fibonacci(500_000), 1);
    for (stop_at, threads) in STAGES.into_iter().zip([1, 3, 1, 3, 1, 3]) {
        let breaks = AtomicUsize::new(0);
        let cancel =
            |stage, _| if stage >= stop_at { Break(_ = breaks.fetch_add(1, Relaxed)) } else { Continue(()) };
        let outcome =
            Sst::build_strided(&sample.text(), 5, &Options::new().threads(threads).progress(&cancel));
        assert_eq!((outcome.unwrap_err(), breaks.into_inner()), (Error::Cancelled, 1));
    }
}

#[test]
fn builds_and_queries_fit_a_small_stack() {
    let work = || {
        for (name, symbols, size) in hostile(200_000, 64) {
            let sample = Sample::new(&symbols, size);
            let index = Lce::build(&sample.text(), 8, &Options::new()).unwrap();
            let tree = Sst::build(
                &sample.text(),
                &(0..200_000).rev().step_by(3).collect::<Vec<_>>(),
                &Options::new(),
            )
            .unwrap();
            let [a, b] = [5, 6].map(|rank| tree.suffix(rank).unwrap());
            assert_eq!(index.query(a, b).ok(), tree.lcps().nth(6), "{name}");
        }
    };
    thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
