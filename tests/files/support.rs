use sparsix::{Alphabet, Batch, Error, Reader};

/// The most bytes in a name.
pub const LONGEST_NAME: usize = 1 << 20;

pub type Records = Vec<(String, String)>;

/// All that a reader gives.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub records: Records,
    pub warnings: Vec<String>,
    pub failure: Option<(Error, String)>,
}

pub fn records_of(batch: &Batch) -> Records {
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    batch.iter().map(|(name, letters)| (text(name), text(letters))).collect()
}

pub fn drain(mut reader: Reader) -> Outcome {
    let (mut batch, mut records) = (Batch::new(), Records::new());
    let failure = loop {
        let outcome = reader.next_batch(&mut batch);
        records.extend(records_of(&batch));
        match outcome {
            Ok(true) => {}
            Ok(false) => break None,
            Err(error) => break Some((error.error(), error.to_string())),
        }
    };
    Outcome { records, warnings: reader.warnings().map(String::from).collect(), failure }
}

/// Reads `bytes` as a file named "file", and checks that it does not matter how they are cut into pieces.
#[track_caller]
pub fn read_with(bytes: &[u8], alphabet: Alphabet) -> Outcome {
    let read = |piece_size| drain(Reader::from_pieces(bytes, piece_size, alphabet).unwrap());
    let whole = read(usize::MAX);
    for piece_size in if bytes.len() < 10_000 { [1, 7] } else { [1000, 4099] } {
        let cut = read(piece_size);
        // A decoder gives what it can before damage, which depends on what it was given at once.
        match (&cut.failure, &whole.failure) {
            (Some((Error::Damaged, _)), Some((Error::Damaged, _))) => {}
            _ => assert_eq!(cut, whole, "in pieces of {piece_size}"),
        }
    }
    whole
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Outcome {
    read_with(bytes.as_ref(), Alphabet::Nucleotides)
}

/// The records of a file that gets neither a warning nor a failure.
#[track_caller]
pub fn records(bytes: impl AsRef<[u8]>) -> Records {
    let outcome = read(bytes);
    assert_eq!((outcome.failure, outcome.warnings), (None, vec![]));
    outcome.records
}

#[track_caller]
pub fn assert_fails(bytes: impl AsRef<[u8]>, error: Error, message: &str) {
    assert_eq!(read(bytes).failure, Some((error, format!("file:{message}"))));
}

pub fn pairs(records: &[(&str, &str)]) -> Records {
    records.iter().map(|&(name, letters)| (name.into(), letters.into())).collect()
}

pub fn sample_path(name: &str) -> String {
    format!("{}/tests/samples/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(sample_path(name)).unwrap()
}

/// A member of gzip whose blocks are stored, so that its size follows that of `content`.
pub fn gzip(content: &[u8]) -> Vec<u8> {
    let mut member = b"\x1f\x8b\x08\0\0\0\0\0\0\x03".to_vec();
    for block in content.chunks(usize::from(u16::MAX)) {
        let size = block.len() as u16;
        member.extend([&[0][..], &size.to_le_bytes(), &(!size).to_le_bytes(), block].concat());
    }
    member.extend(b"\x01\0\0\xff\xff");
    let checksum = crc_fast::checksum(crc_fast::CrcAlgorithm::Crc32IsoHdlc, content) as u32;
    member.extend([checksum, content.len() as u32].map(u32::to_le_bytes).concat());
    member
}

/// `text` in UTF-16 and UTF-32, in both byte orders.
pub fn wide_encodings(text: &str) -> [Vec<u8>; 4] {
    [
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ]
}
