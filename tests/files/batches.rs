//! Batches, paths, descriptors and the details of a failure.

use std::fs::File;
use std::io::{Seek, SeekFrom, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::os::unix::net::UnixStream;
use std::path::Path;

use sparsix::Alphabet::Nucleotides;
use sparsix::{Batch, Error, Part, Reader};

use crate::support::*;

#[test]
fn a_batch_holds_what_was_pushed() {
    let mut batch = Batch::new();
    let expected = pairs(&[("a", "ACGT"), ("", ""), ("third", "n")]);
    expected.iter().for_each(|(name, letters)| batch.push(name, letters).unwrap());
    assert_eq!((batch.len(), batch.total_length(), records_of(&batch)), (3, 5, expected));
    assert_eq!((batch.name(2), batch.letters(0)), (Ok(&b"third"[..]), Ok(&b"ACGT"[..])));
    assert_eq!((batch.name(3), batch.letters(3)), (Err(Error::Range), Err(Error::Range)));
    batch.clear();
    assert!(batch.is_empty() && batch.total_length() == 0);
}

#[test]
fn batches_are_bounded_also_if_their_records_are_empty() {
    let sizes = |text: &str, bytes| {
        let mut reader = Reader::from_pieces(text.as_bytes(), usize::MAX, Nucleotides).unwrap();
        reader.set_batch_bytes(bytes);
        let mut batch = Batch::new();
        std::iter::from_fn(|| reader.next_batch(&mut batch).unwrap().then(|| batch.len())).collect::<Vec<_>>()
    };
    let long = format!(">r\n{}\n", "A".repeat(1000)).repeat(5);
    assert_eq!(sizes(&long, 1), [1; 5]);
    assert_eq!(sizes(&long, 1500), [2, 2, 1]);
    assert_eq!(sizes(&long, 0), [5]);
    assert!(sizes(&">\n".repeat(100_000), 0).len() > 5);
}

#[test]
fn a_failure_keeps_the_records_before_it_and_repeats() {
    let mut reader = Reader::from_pieces(b">a\nAC\n>b\nG?\n>c\nT\n", 1, Nucleotides).unwrap();
    let mut batch = Batch::new();
    let error = reader.next_batch(&mut batch).unwrap_err();
    assert_eq!((records_of(&batch), batch.total_length()), (pairs(&[("a", "AC")]), 2));
    assert_eq!((error.error(), error.path(), error.line()), (Error::Letter, Path::new("file"), Some(4)));
    assert_eq!((error.cause(), error.os_error()), ("'?' cannot be part of a sequence", None));
    assert_eq!((reader.next_batch(&mut batch), batch.len()), (Err(error), 0));
}

#[test]
fn a_failure_of_the_system_has_its_reason() {
    let error = Reader::open("/no/such/file", Nucleotides).unwrap_err();
    assert_eq!((error.error(), error.line(), error.os_error()), (Error::NotFound, None, Some(libc::ENOENT)));
    assert_eq!(error.to_string(), "/no/such/file: cannot open: No such file or directory");
    assert_eq!(Reader::open("/", Nucleotides).unwrap_err().to_string(), "/: cannot read: Is a directory");
    assert_eq!(Reader::open("x".repeat(5000), Nucleotides).unwrap_err().os_error(), Some(libc::ENAMETOOLONG));

    let (_read_end, write_end) = std::io::pipe().unwrap();
    let error = Reader::from_descriptor(&write_end, "pipe", Nucleotides).unwrap().has_records().unwrap_err();
    assert_eq!((error.error(), error.os_error()), (Error::Io, Some(libc::EBADF)));
    assert_eq!(error.to_string(), "pipe:1: cannot read: Bad file descriptor");
}

#[test]
fn a_descriptor_is_read_from_its_offset_and_stays_open() {
    let expected = drain(Reader::open(sample_path("reads.fq.gz"), Nucleotides).unwrap()).records;
    assert_eq!(expected.len(), 12);
    let mut file = File::open(sample_path("reads.fq")).unwrap();
    let second = sample("reads.fq").windows(6).position(|bytes| bytes == b"@read1").unwrap();
    for (offset, skipped) in [(second, 1), (0, 0)] {
        file.seek(SeekFrom::Start(offset as u64)).unwrap();
        assert_eq!(
            drain(Reader::from_descriptor(&file, "reads", Nucleotides).unwrap()).records,
            expected[skipped..]
        );
    }
}

#[test]
fn a_descriptor_that_does_not_block_is_waited_for() {
    let (read_end, mut write_end) = UnixStream::pair().unwrap();
    read_end.set_nonblocking(true).unwrap();
    let reader = Reader::from_descriptor(&read_end, "socket", Nucleotides).unwrap();
    let reading = std::thread::spawn(|| drain(reader));
    for piece in sample("reads.fq.gz").chunks(100) {
        std::thread::sleep(std::time::Duration::from_millis(2));
        write_end.write_all(piece).unwrap();
    }
    drop(write_end);
    assert_eq!(reading.join().unwrap(), read(sample("reads.fq")));
}

#[test]
fn parts_keep_comments_and_tell_the_first_oddity() {
    let text = b">a  one\ttwo\r\nAC\r\ngu\r\n>b\n>c\nA C\n1 G\n";
    for piece_size in [1, 3, usize::MAX] {
        let open = || Reader::from_pieces(text, piece_size, Nucleotides).unwrap();
        let (mut content, mut odd_lines) = (Vec::new(), Vec::new());
        let outcome = open().read_parts(|part| {
            match part {
                Part::Header { name, comment } => content.extend([b"<", name, b"|", comment, b">"].concat()),
                Part::Letters(letters) => content.extend(letters),
                Part::Oddity { line, .. } => odd_lines.push(line),
                _ => return Break(()),
            }
            Continue(())
        });
        assert_eq!(outcome.unwrap(), Continue(()));
        assert_eq!((&content[..], &odd_lines[..]), (&b"<a| one\ttwo>ACgu<b|><c|>ACG"[..], &[6][..]));

        let mut stopped = open();
        assert_eq!(stopped.read_parts(|_| Break(7)).unwrap(), Break(7));
        assert!(!stopped.next_batch(&mut Batch::new()).unwrap());
    }
}
