//! Compressed files lose no record without a failure.

use sparsix::Error::{Damaged, ForeignFormat, Truncated};

use crate::support::*;
use crate::texts::Rng;

const FORMATS: [(&str, &str); 4] = [("gz", "gzip"), ("bz2", "bzip2"), ("xz", "xz"), ("zst", "Zstandard")];
/// The empty block at the end of a file of bgzip.
const BGZIP_END: usize = 28;

fn packed(ending: &str) -> Vec<u8> {
    sample(&format!("reads.fq.{ending}"))
}

/// Checks that `bytes` hold the sample so many times, and returns the warnings other than that of repeated names.
#[track_caller]
fn assert_holds(bytes: &[u8], copies: usize) -> Vec<String> {
    let mut outcome = read(bytes);
    assert_eq!(
        (outcome.failure, outcome.records),
        (None, vec![records(sample("reads.fq")); copies].concat())
    );
    outcome.warnings.retain(|warning| !warning.ends_with("is repeated"));
    outcome.warnings
}

#[track_caller]
fn assert_damaged(bytes: &[u8]) {
    let failure = read(bytes).failure;
    assert!(matches!(failure, Some((Damaged | Truncated, _))), "{failure:?}");
}

#[test]
fn members_of_any_formats_with_zeros_and_layers() {
    let endings = ["gz", "bgz", "bz2", "xz", "zst"];
    for (first, second) in endings.iter().flat_map(|first| endings.iter().map(move |second| (first, second)))
    {
        let joined = [packed(first), vec![0; 8], packed(second), vec![0; 1000]].concat();
        assert!(assert_holds(&joined, 2).is_empty());
        assert!(assert_holds(&gzip(&joined), 2).is_empty());
    }
    let skippable = b"\x5a\x2a\x4d\x18\x02\0\0\0ab\x50\x2a\x4d\x18\0\0\0\0";
    assert!(assert_holds(&[skippable, &packed("zst")[..], skippable].concat(), 1).is_empty());
    let nested = (0..4).fold(packed("gz"), |inner, _| gzip(&inner));
    assert_fails(nested, ForeignFormat, "1: too many layers of compression");
}

#[test]
fn data_that_is_cut_anywhere() {
    for (ending, format) in FORMATS {
        let two = packed(ending).repeat(2);
        for length in (6..two.len()).filter(|&length| length != two.len() / 2) {
            let (error, message) = read(&two[..length]).failure.unwrap();
            assert!(
                error == Truncated && message.ends_with(&format!("truncated {format} data")),
                "{message}"
            );
        }
    }
}

/// A few bytes of a header say nothing about the content.
#[test]
fn a_changed_byte_of_a_later_member_is_a_failure_or_harmless() {
    for (ending, _) in FORMATS {
        let member = packed(ending);
        for (place, flip) in (0..member.len()).flat_map(|place| [(place, 1), (place, member[place])]) {
            let mut changed = member.clone();
            changed[place] ^= flip;
            let bytes = [member.clone(), changed].concat();
            match read(&bytes).failure {
                None => drop(assert_holds(&bytes, 2)),
                Some((error, message)) => assert!(matches!(error, Damaged | Truncated), "{place}: {message}"),
            }
        }
    }
}

#[test]
fn a_magic_number_with_a_byte_lost_or_added() {
    for ((ending, format), place) in
        FORMATS.into_iter().flat_map(|format| (0..3).map(move |place| (format, place)))
    {
        let member = packed(ending);
        let (start, rest) = member.split_at(place);
        assert_damaged(&[&member, start, &rest[1..]].concat());
        assert_damaged(&[&member, start, b"x", rest].concat());
        let message = format!("49: corrupt {format} data: the magic number of a later member is damaged");
        assert_fails([&member, &member[1..]].concat(), Damaged, &message);
    }
}

#[test]
fn a_whole_member_further_on() {
    let large = gzip(&sample("reads.fq").repeat(100));
    for (ending, format) in FORMATS {
        let member = packed(ending);
        let message = format!("49: corrupt {format} data: bytes that are no member lie between two members");
        for gap in [20, 65_530 - member.len(), 200_000] {
            for later in [&member, &large] {
                assert_fails([&member, &vec![b'x'; gap][..], later].concat(), Damaged, &message);
            }
        }
    }
}

#[test]
fn stray_bytes_at_the_end_get_a_warning() {
    let rng = &mut Rng(1);
    let noise: Vec<u8> = (0..100_000).map(|_| rng.below(256) as u8).collect();
    let false_starts = b"and \x1f\x8b\x08\x08name BZh91AY&SY \xfd7zXZ\0 \x28\xb5\x2f\xfd end";
    for (ending, format) in FORMATS {
        for tail in [&b"\n"[..], b">b\nAC\n", b"\0\0\0\x01", b"Zhang", &noise, false_starts] {
            let warning = format!("file: ignored the bytes after the end of the {format} data");
            assert_eq!(assert_holds(&[&packed(ending), tail].concat(), 1), [warning]);
        }
    }
}

#[test]
fn lost_blocks_of_bgzip() {
    let file = packed("bgz");
    let (block, end) = file.split_at(file.len() - BGZIP_END);
    let zeroed = &vec![0; block.len()][..];
    for blocks in [&[block, zeroed, block, end][..], &[block, zeroed, end], &[block, zeroed]] {
        assert_fails(blocks.concat(), Damaged, "49: corrupt bgzip data: zeros in place of a block");
    }
    assert_damaged(&[block, &zeroed[..20], &block[20..], end].concat());
    assert_eq!(
        assert_holds(block, 1),
        ["file: the bgzip data lacks its empty last block, so it may be truncated"]
    );
    let warning = "file: ignored zeros between two bgzip files, which may be a lost block";
    assert_eq!(assert_holds(&[block, end, zeroed, block, end].concat(), 2), [warning]);
}

#[test]
fn damage_that_first_shows_as_a_strange_letter() {
    let mut member = gzip(&sample("reads.fq").repeat(100));
    member[30] = b'?';
    assert_fails(member, Damaged, "2: corrupt gzip data: incorrect data check");
}

#[test]
fn a_header_that_asks_for_a_huge_window() {
    assert_fails(
        b"\x28\xb5\x2f\xfd\0\xf8\x01\0\0",
        Damaged,
        "1: corrupt Zstandard data: a window of over 2 GiB",
    );
    // The header of the block follows that of the stream, and ends with its checksum.
    let mut file = packed("xz");
    let checksum_start = 12 + 4 * usize::from(file[12]);
    let lzma2 = file.windows(2).position(|filter| filter == b"\x21\x01").unwrap();
    file[lzma2 + 2] = 40;
    let checksum = crc_fast::checksum(crc_fast::CrcAlgorithm::Crc32IsoHdlc, &file[12..checksum_start]) as u32;
    file[checksum_start..][..4].copy_from_slice(&checksum.to_le_bytes());
    let message = "1: this xz data needs a dictionary of over 3 GiB, or one that grows; decompress it first";
    assert_fails(file, ForeignFormat, message);
}
