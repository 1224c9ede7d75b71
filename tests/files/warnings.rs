//! What is odd about a file is said once, and the reading goes on.

use sparsix::{Alphabet, Reader};

use crate::support::*;

#[track_caller]
fn assert_warns(bytes: impl AsRef<[u8]>, alphabet: Alphabet, message: &str) {
    let outcome = read_with(bytes.as_ref(), alphabet);
    assert_eq!((outcome.failure, outcome.warnings), (None, vec![format!("file{message}")]));
}

#[test]
fn a_file_with_no_record() {
    for bytes in [&b""[..], b"\n \n", b"\xef\xbb\xbf", b"\xff\xfe", b"# none\n", b"a title\n", &gzip(b"")] {
        assert_warns(bytes, Alphabet::Nucleotides, ": no record: no line starts with '>' or '@'");
        assert_eq!(Reader::from_pieces(bytes, 1, Alphabet::Nucleotides).unwrap().has_records(), Ok(false));
    }
    let mut reader = Reader::from_pieces(b"title\n>a\nAC\n", 1, Alphabet::Nucleotides).unwrap();
    assert_eq!(reader.has_records(), Ok(true));
    assert_eq!(drain(reader).records, pairs(&[("a", "AC")]));
}

#[test]
fn names() {
    let check = |text: &str, message| assert_warns(text, Alphabet::Nucleotides, message);
    check(">a\nAC\n>\nAC\n> \t\nAC\n", ":3: a record has no name");
    check(">a 1\nAC\n>b\nAC\n>a 2\nAC\n>b\nAC\n", ":5: the name 'a' is repeated");
    check("@a\nA\n+a\nI\n@b\nA\n+a\nI\n@c\nA\n+x\nI\n", ":7: the name after '+' is not that of the record");
    let many: String = (0..20_000).map(|number| format!(">n{number}\nA\n")).collect();
    check(&format!("{many}>n9999\nA\n"), ":40001: the name 'n9999' is repeated");
    check(&format!("{many}>n19999\nA\n"), ":40001: the name 'n19999' is repeated");
}

#[test]
fn letters_that_suit_another_alphabet() {
    let protein = ": most letters are not bases, and match nothing; for proteins use the alphabet of letters";
    let rna = ": this looks like RNA, and U is not T in this alphabet; that of nucleotides reads it as T";
    assert_warns(">a\n>b\n", Alphabet::Nucleotides, ": every record is empty");
    assert_warns(">p\nMKVHHRSWDA\n", Alphabet::Nucleotides, protein);
    assert_warns(">p\nMKVLAAGIEQ\n", Alphabet::Acgt, protein);
    assert_warns(">r\nACGUACGGUU\n", Alphabet::Acgt, rna);
    assert_warns(">r\nACGUACGGUU\n", Alphabet::Letters, rna);
}
