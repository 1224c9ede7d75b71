//! A bad file gets its line, its true cause and the right status.

use sparsix::Error::{Damaged, ForeignFormat, Letter, Syntax, Truncated};

use crate::support::*;

#[test]
fn bad_fasta() {
    let headless = "a sequence without a header; put a line '>NAME' above it";
    let number = "inside a sequence; a number can only start a line, or end it after a space";
    assert_fails("\nACGT\n>a\nAC\n", Syntax, &format!("2: {headless}"));
    assert_fails("MKVLE".repeat(12), Syntax, &format!("1: {headless}"));
    assert_fails(
        ">p\nMKVL\n",
        Letter,
        "2: 'L' is not a nucleotide code; for proteins use the alphabet of letters",
    );
    assert_fails(">a\r\nAC\r\n\r\nAC6GT\r\n", Letter, &format!("4: '6' {number}"));
    assert_fails(">a\rAC\rAC 6 GT\r", Letter, &format!("3: '6' {number}"));
    assert_fails(">qualities\n40 30 20\n", Letter, &format!("2: '3' {number}"));
    assert_fails(
        format!(">a\n{}A?", "ACGT\n".repeat(30_000)),
        Letter,
        "30002: '?' cannot be part of a sequence",
    );
    assert_fails(">a\nAC\0GT\n", Letter, "2: byte 0x00 cannot be part of a sequence");
    assert_fails(">a\nACé\n", Letter, "2: byte 0xC3 cannot be part of a sequence");
    assert_fails(">name\0\nAC\n", ForeignFormat, "1: byte 0x00 in a header; this is not text");
    assert_fails(">a\nAC>b\n", Syntax, "2: '>' inside a sequence line; a header must start its own line");
    assert_fails(
        ">r\nAC\n+\n",
        Syntax,
        "3: '+' in a FASTA record; the header of a FASTQ record starts with '@'",
    );
}

#[test]
fn limits() {
    let long = "x".repeat(LONGEST_NAME + 1);
    assert_fails(format!(">a\nAC\n>{long}\n"), Syntax, "3: a name is longer than 1048576 bytes");
    assert_fails("title\n".repeat(200_000), Syntax, "174764: no header in the first 1048576 bytes");
    assert_fails("a title ".repeat(200_000), Syntax, "1: no header in the first 1048576 bytes");
}

#[test]
fn bad_fastq() {
    assert_fails("@r\nACGT", Truncated, "2: truncated FASTQ record: it has no '+' line");
    assert_fails("@r\nACGT\n+", Truncated, "3: truncated FASTQ record: 0 qualities for 4 letters");
    assert_fails("@r\nACGT\n+\nII", Truncated, "4: truncated FASTQ record: 2 qualities for 4 letters");
    assert_fails("@r\nAC\nGT\n+\nII\n@", Truncated, "6: truncated FASTQ record: 3 qualities for 4 letters");
    assert_fails("@r\nACGT\n+\nIIIII\n", Syntax, "4: the FASTQ record has 5 qualities for 4 letters");
    assert_fails("@r\nACGT\n@s\nACGT\n", Syntax, "3: the FASTQ record above has no '+' line");
    assert_fails(
        "@r\nAC\n+\nII\nAC\n",
        Syntax,
        "5: 'A' after a FASTQ record, where a header must start with '@'",
    );
    for (byte, shown) in [(" ", "a space"), ("\t", "a tab"), ("\x0c", "byte 0x0C"), ("\x7f", "byte 0x7F")] {
        assert_fails(
            format!("@r\nACGT\n+\nII{byte}II\n"),
            Syntax,
            &format!("4: {shown} among the qualities"),
        );
    }
}

/// Whatever the next record holds, and wherever in it the number would be made up.
#[test]
fn too_few_qualities_are_blamed_on_their_own_record() {
    for letters in 3..40 {
        for next in
            ["@s\nACGT\n+\nIIII\n", "@s a comment\nACGT\n+\nIIII\n", "@long_name\nAC\n+\nII\n@t\nA\n+\nI\n"]
        {
            let file = |qualities| format!("@r\n{}\n+\n{qualities}\n{next}", "A".repeat(letters));
            assert_fails(
                file(""),
                Syntax,
                &format!("4: the FASTQ record has 0 qualities for {letters} letters"),
            );
            let message = format!("5: the FASTQ record above has 2 qualities for {letters} letters");
            assert_fails(file("II"), Syntax, &message);
        }
    }
}

#[test]
fn bad_unicode() {
    let [little16, _, _, big32] = wide_encodings(">a\nAC\n");
    assert_fails([&little16, &b"A"[..]].concat(), Truncated, "3: truncated UTF-16 text");
    assert_fails([&little16, &b"\0\xd8"[..]].concat(), Truncated, "3: truncated UTF-16 text");
    assert_fails([&little16, &b"\0\xd8A\0"[..]].concat(), Damaged, "3: corrupt UTF-16 text");
    assert_fails([&little16, &b"\0\xdcA\0"[..]].concat(), Damaged, "3: corrupt UTF-16 text");
    assert_fails([&big32, &b"\0\x11\0\0"[..]].concat(), Damaged, "3: corrupt UTF-32 text");
}

#[test]
fn binary_data_is_not_taken_for_unicode() {
    for start in [&b"\x7fELF\x02\x01\x01\0"[..], b"\x10\0\0\0\0\0\0\0\x01\xd8", b"\0A\0\0\xd8\0"] {
        assert_fails(start, ForeignFormat, "1: byte 0x00 in a line above the first header; this is not text");
    }
}

#[test]
fn binary_data_is_not_taken_for_a_file_with_no_record() {
    assert_fails(b"Zh91AY&SY\x02\xe7\n\x91", ForeignFormat, "2: this is not text, nor in a known format");
    assert_eq!(records("\x1b[1ma title in bold\n>a\nAC"), pairs(&[("a", "AC")]));
}

#[test]
fn other_formats_are_named() {
    let tar = [&[b'a'][..], &[0; 256], b"ustar\0"].concat();
    let binary: [(&[u8], &str); 12] = [
        (&sample("reads.fq.lzma"), "lzma"),
        (b"BAM\x01\0\0", "BAM"),
        (b"\x43\x27\x41\x1a\0\0", "2bit"),
        (b"\x1a\x41\x27\x43\0\0", "2bit"),
        (b"\x6b\xe9\x3d\x3a\0\0", "nib"),
        (b"PK\x03\x04\0", "zip"),
        (b"7z\xbc\xaf\x27\x1c\0\x04", "7z"),
        (b"\x04\x22\x4d\x18\x64\x40", "LZ4"),
        (b"\x1f\x9d\x90\x40", ".Z"),
        (b"NCBI.sra\x88\x19", "SRA"),
        (b"\x89SPXMEMS\x01\0", "saved index"),
        (&tar, "tar"),
    ];
    let mut files: Vec<_> = binary.map(|(bytes, name)| (bytes.to_vec(), name)).into();
    for (text, name) in [
        ("@HD\tVN:1.6\n", "SAM"),
        ("r1\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII\n", "SAM"),
        ("LOCUS       NC_000913\n", "GenBank"),
        ("ID   X56734; SV 1\n", "EMBL"),
        ("##fileformat=VCFv4.2\n#CHROM\n", "VCF"),
        ("##gff-version 3\n", "GFF"),
        ("<!DOCTYPE html>\n<title>404</title>\n", "HTML"),
    ] {
        for text in [text.to_string(), format!("\u{feff}{text}")] {
            files.extend(
                wide_encodings(&text).into_iter().chain([text.into_bytes()]).map(|bytes| (bytes, name)),
            );
        }
    }
    for (bytes, name) in files {
        for bytes in [gzip(&bytes), bytes] {
            let (error, message) = read(bytes).failure.expect(name);
            assert!(error == ForeignFormat && message.contains(name), "{name}: {message}");
        }
    }
}
