//! The library's advice on a file names an alphabet. On the command line, flags choose that.

const REWORDINGS: [(&str, &str); 2] = [
    ("for proteins use the alphabet of letters", "for proteins use --mummer without -n"),
    (
        "U is not T in this alphabet; that of nucleotides reads it as T",
        "as in mummer U is not T; without --mummer it is read as T",
    ),
];

/// A message of the library, with any advice at its end given as flags.
pub fn with_flags(message: &str) -> String {
    let reworded =
        REWORDINGS.iter().find_map(|(library, own)| Some([message.strip_suffix(library)?, own].concat()));
    reworded.unwrap_or_else(|| message.into())
}
