//! Makes any bytes safe as the text of an XML element.

use std::char::REPLACEMENT_CHARACTER;
use std::iter::repeat_n;

/// Escapes markup, and puts U+FFFD for each byte that is not UTF-8 or that XML forbids. Text of more than
/// `most_characters` loses its middle to an ellipsis, since names tend to differ at their ends.
pub fn xml_text(bytes: &[u8], most_characters: usize) -> String {
    let mut characters = Vec::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                ..' ' | '\u{fffe}' | '\u{ffff}' => {
                    characters.extend(repeat_n(REPLACEMENT_CHARACTER, character.len_utf8()));
                }
                _ => characters.push(character),
            }
        }
        characters.extend(repeat_n(REPLACEMENT_CHARACTER, chunk.invalid().len()));
    }
    if characters.len() > most_characters {
        let head = most_characters / 2;
        let tail = most_characters - head - 1;
        characters.splice(head..characters.len() - tail, ['…']);
    }
    String::from_iter(characters).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
