//! Checks a line of JSON, and finds its text. Other values are skipped without recursion, so they can nest to any depth.

use std::fmt;
use std::ops::Range;

use serde_core::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// The names of the fields that matter.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    pub text: &'a str,
    /// A field that is to be added, so no line may have it.
    pub added: Option<&'a str>,
}

/// Files that were joined can have a byte-order mark at the start of any line.
fn without_mark(line: &[u8]) -> &[u8] {
    line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line)
}

pub fn is_blank(line: &[u8]) -> bool {
    without_mark(line).trim_ascii_start().is_empty()
}

/// Where the text lies in `line`, between its quotes. None if the field is missing or null.
pub fn find_text(line: &[u8], fields: Fields) -> Result<Option<Range<usize>>, String> {
    let object = without_mark(line).trim_ascii_end();
    match object.trim_ascii_start() {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [b'{', 0, ..] | [0, b'{', ..] => {
            return Err("this is UTF-16 or UTF-32; convert the file to UTF-8".into());
        }
        [b'{', ..] => {}
        _ => return Err("the line does not start with '{'; JSON Lines has one object on each line".into()),
    }
    let mut parser = serde_json::Deserializer::from_slice(object);
    let value = parser
        .deserialize_map(fields)
        .and_then(|value| parser.end().map(|()| value))
        .map_err(|error| explain(&error, object))?;
    match value.map(RawValue::get) {
        None | Some("null") => Ok(None),
        Some(literal) if literal.starts_with('"') => {
            let start = literal.as_ptr().addr() - line.as_ptr().addr();
            Ok(Some(start + 1..start + literal.len() - 1))
        }
        Some(_) => Err(format!("the field '{}' is neither a string nor null", fields.text)),
    }
}

fn explain(error: &serde_json::Error, object: &[u8]) -> String {
    let whole = error.to_string();
    let cause = whole.rsplit_once(" at line ").map_or(&*whole, |(cause, _)| cause);
    let (before, there) = object.split_at(error.column().saturating_sub(1).min(object.len()));
    match cause {
        _ if error.is_data() => cause.into(),
        _ if error.is_eof() => {
            "bad JSON: the line ends inside its object; JSON Lines has one on each line".into()
        }
        _ if there.starts_with(b"NaN") || there.starts_with(b"Infinity") => {
            format!("bad JSON at column {}: JSON has no NaN or Infinity; write null", error.column())
        }
        "trailing characters" if before.ends_with(b"\r") => {
            "the lines end in CR alone; use LF or CRLF".into()
        }
        "invalid unicode code point" => format!("the text is not UTF-8, near column {}", error.column()),
        _ => format!("bad JSON at column {}: {cause}", error.column()),
    }
}

impl<'line> Visitor<'line> for Fields<'_> {
    type Value = Option<&'line RawValue>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'line>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut text = None;
        while let Some(is_text) = entries.next_key_seed(IsText(self))? {
            if !is_text {
                entries.next_value::<IgnoredAny>()?;
            } else if text.replace(entries.next_value()?).is_some() {
                return Err(Error::custom(format_args!("the field '{}' appears twice", self.text)));
            }
        }
        Ok(text)
    }
}

/// Reads a key as bytes, which lets it hold a lone surrogate.
struct IsText<'a>(Fields<'a>);

impl<'line> DeserializeSeed<'line> for IsText<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'line>>(self, key: D) -> Result<bool, D::Error> {
        key.deserialize_bytes(self)
    }
}

impl Visitor<'_> for IsText<'_> {
    type Value = bool;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a key")
    }

    fn visit_bytes<E: Error>(self, key: &[u8]) -> Result<bool, E> {
        match self.0.added {
            Some(added) if key == added.as_bytes() => Err(E::custom(format_args!(
                "the line has a field '{added}' already, which --annotate would add"
            ))),
            _ => Ok(key == self.0.text.as_bytes()),
        }
    }
}
