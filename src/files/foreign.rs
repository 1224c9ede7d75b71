//! Recognises the files that people pass for FASTA by mistake, and says what to do with them.

use super::fault::{Fault, Reading};
use super::stream::Stream;

/// The bytes that hold every signature.
const LOOKAHEAD: usize = 512;
const UTF8_MARK: &[u8] = "\u{feff}".as_bytes();

/// How a format shows in its first bytes.
enum Mark {
    /// It starts with one of these.
    Start(&'static [&'static [u8]]),
    /// It starts with one of these numbers, in the byte order of the machine that wrote it.
    Number(&'static [u32]),
    Other(fn(&[u8]) -> bool),
}
use Mark::{Number, Other, Start};

/// Formats that are refused at once.
static REFUSED: &[(Mark, &str)] = &[
    (
        Start(&[b"\x89SPXMEMS"]),
        "this is a saved index, which can only be the reference of a search for matches, and neither compressed nor piped",
    ),
    (Start(&[b"\x89SPARSIX"]), "this is a structure that sparsix stored; it holds no sequences"),
    (
        Start(&[
            b"@HD\tVN:",
            b"@SQ\tSN:",
            b"@RG\tID:",
            b"@PG\tID:",
            b"BAM\x01",
            b"CRAM\x02",
            b"CRAM\x03",
            b"CRAM\x04",
        ]),
        "this is SAM, BAM or CRAM; convert it with `samtools fastq`",
    ),
    (Start(&[b"LOCUS   "]), "this is GenBank; convert it to FASTA"),
    (Start(&[b"ID   "]), "this is EMBL; convert it to FASTA"),
    (Number(&[0x1a41_2743]), "this is 2bit; convert it with twoBitToFa"),
    (Number(&[0x6be9_3d3a]), "this is nib; convert it with nibFrag"),
    (Number(&[0x888f_fc26, 0x8789_f2eb]), "this is bigWig or bigBed; it holds no sequences"),
    (Start(&[b"BCF\x02", b"BCF\x04"]), "this is BCF; apply it to its reference with `bcftools consensus`"),
    (Start(&[b"NCBI.sra"]), "this is an SRA archive; convert it with fasterq-dump"),
    (Start(&[b"\x89HDF\r\n", b"\x8bPOD\r\n"]), "this is HDF5, FAST5 or POD5; call its bases first"),
    (Start(&[b".sff\0", b"ABIF\0"]), "this is SFF or an ABI trace; convert it to FASTQ"),
    (Start(&[b"{\\rtf"]), "this is RTF; save it as plain text"),
    (Start(&[b"%PDF-"]), "this is PDF; save its sequences as plain text"),
    (Start(&[b"\xd0\xcf\x11\xe0"]), "this is an office document; save it as plain text"),
    (Start(&[b"PK\x03\x04"]), "this is a zip archive or an office document; extract the FASTA text first"),
    (Start(&[b"7z\xbc\xaf\x27\x1c"]), "this is a 7z archive; extract it first"),
    (Start(&[b"Rar!\x1a\x07"]), "this is a RAR archive; extract it first"),
    (Other(is_tar), "this is a tar archive; extract it first"),
    (Other(is_lzma), "this is lzma, the format before xz; decompress it with `xz -d`"),
    (Start(&[b"LZIP\x01"]), "this is lzip; decompress it with `lzip -d`"),
    (Start(&[b"\x04\x22\x4d\x18", b"\x02\x21\x4c\x18"]), "this is LZ4; decompress it with `lz4 -d`"),
    (Start(&[b"\x89LZO\0"]), "this is lzop; decompress it with `lzop -d`"),
    (Start(&[b"\xff\x06\0\0sNaPpY"]), "this is Snappy; decompress it first"),
    (Start(&[b"\x1f\x9d"]), "this is the .Z format of compress; decompress it with `gzip -d`"),
    (Start(&[b"\x78\x01", b"\x78\x9c"]), "this is a zlib stream; decompress it with `pigz -d -z`"),
];

/// Formats whose first line can also be a title above FASTA, as it is in GFF with a section of sequences.
static SUSPECTED: &[(Mark, &str)] = &[
    (Start(&[b"##gff-version"]), "this is GFF without sequences; give the FASTA file that it describes"),
    (Start(&[b"##fileformat=VCF"]), "this is VCF; apply it to its reference with `bcftools consensus`"),
    (Start(&[b"H\tVN:Z:", b"S\t"]), "this is GFA; convert it with `gfatools gfa2fa`"),
    (
        Start(&[b"CLUSTAL", b"# STOCKHOLM", b"#NEXUS", b"##maf"]),
        "this is an alignment in Clustal, Stockholm, NEXUS or MAF; convert it to FASTA",
    ),
    (
        Start(&[b"<!DOCTYPE", b"<!doctype", b"<html", b"<HTML", b"<?xml"]),
        "this is HTML or XML, perhaps from a download that failed",
    ),
    (
        Start(&[b"version https://git-lfs"]),
        "this is a pointer of Git LFS; fetch the file with `git lfs pull`",
    ),
    (Other(is_headerless_sam), "this is SAM, BAM or CRAM; convert it with `samtools fastq`"),
];

fn is_tar(start: &[u8]) -> bool {
    const MAGIC_OFFSET: usize = 257;
    let magic = start.get(MAGIC_OFFSET..).unwrap_or_default();
    magic.starts_with(b"ustar\0") || magic.starts_with(b"ustar  \0")
}

/// The format has no magic number. It starts with the usual parameters, the size of the dictionary, and that of the
/// content, which is unknown or far below 2^48. A zero follows.
fn is_lzma(start: &[u8]) -> bool {
    matches!(
        start,
        [0x5d, 0, _, _, _, _, _, _, _, _, _, 0, 0, 0, ..]
            | [0x5d, 0, _, _, _, _, _, _, _, _, _, 0xff, 0xff, 0, ..]
    )
}

/// SAM has the flags, the position and the mapping quality in these columns, and has more after them.
fn is_headerless_sam(start: &[u8]) -> bool {
    let mut columns = start.split(|&byte| byte == b'\t');
    let is_number = |column: &[u8]| !column.is_empty() && column.iter().all(u8::is_ascii_digit);
    let is_cigar = |column: &[u8]| column == b"*" || column.iter().any(|byte| b"M=".contains(byte));
    match std::array::from_fn(|_| columns.next().unwrap_or_default()) {
        [_, flags, _, position, quality, cigar] => {
            [flags, position, quality].into_iter().all(is_number) && is_cigar(cigar)
        }
    }
}

fn look_up(formats: &[(Mark, &'static str)], stream: &mut Stream) -> Reading<Option<Fault>> {
    let start = stream.peek_exactly(LOOKAHEAD)?;
    let start = start.strip_prefix(UTF8_MARK).unwrap_or(start);
    let has_mark = |mark: &Mark| match mark {
        Start(starts) => starts.iter().any(|bytes| start.starts_with(bytes)),
        Number(numbers) => numbers.iter().any(|number| {
            start.starts_with(&number.to_le_bytes()) || start.starts_with(&number.to_be_bytes())
        }),
        Other(test) => test(start),
    };
    Ok(formats.iter().find(|(mark, _)| has_mark(mark)).map(|&(_, advice)| Fault::Foreign(advice)))
}

/// Fails if the stream is of a format that cannot hold FASTA or FASTQ as it is. Nothing is consumed.
pub(super) fn refuse(stream: &mut Stream) -> Reading<()> {
    look_up(REFUSED, stream)?.map_or(Ok(()), Err)
}

/// The true cause, should the stream turn out to have no header. Nothing is consumed.
pub(super) fn suspect(stream: &mut Stream) -> Reading<Option<Fault>> {
    look_up(SUSPECTED, stream)
}
