//! Numbers as text: fast for lines of output, and readable for messages and reports.

/// The digits that one word holds, and the width of one of mummer's columns.
const WIDTH: usize = 8;
const FIRST_TOO_WIDE: usize = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; WIDTH]);
const SPACES: u64 = u64::from_le_bytes([b' '; WIDTH]);

/// A number below `FIRST_TOO_WIDE` as eight bytes of 0 to 9, with the first digit in the lowest byte.
///
/// Each step divides all parts of the word at once, by a multiplication that is exact in their range.
#[inline]
fn digits(number: usize) -> u64 {
    let number = number as u64;
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

/// The bits of the zeros before the first digit that is printed. The last digit always is.
#[inline]
fn leading_zero_bits(digits: u64) -> u32 {
    const LAST_DIGIT: u64 = 1 << 56;
    (digits | LAST_DIGIT).trailing_zeros() / 8 * 8
}

/// Appends a number in decimal.
#[inline]
pub fn put_number(out: &mut Vec<u8>, number: usize) {
    if number >= FIRST_TOO_WIDE {
        return put_wide(out, number);
    }
    let digits = digits(number);
    let skipped = leading_zero_bits(digits);
    let end = out.len() + WIDTH - skipped as usize / 8;
    out.extend_from_slice(&((digits | ZEROS) >> skipped).to_le_bytes());
    out.truncate(end);
}

fn put_wide(out: &mut Vec<u8>, number: usize) {
    put_number(out, number / FIRST_TOO_WIDE);
    out.extend_from_slice(&(digits(number % FIRST_TOO_WIDE) | ZEROS).to_le_bytes());
}

/// Appends a number at the right of one of mummer's columns, which a long one widens.
#[inline]
pub fn put_column(out: &mut Vec<u8>, number: usize) {
    if number >= FIRST_TOO_WIDE {
        return put_wide(out, number);
    }
    let digits = digits(number);
    let printed = u64::MAX << leading_zero_bits(digits);
    out.extend_from_slice(&(digits | (ZEROS & printed) | (SPACES & !printed)).to_le_bytes());
}

/// Such as "4,639,675".
pub fn with_commas(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

/// Such as "1 record" and "1,500 records".
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", with_commas(number), if number == 1 { "" } else { "s" })
}

/// The largest of kb, Mb and Gb that a number of bases reaches, and its size.
pub fn unit_for(bases: usize) -> Option<(&'static str, f64)> {
    [("Gb", 1e9), ("Mb", 1e6), ("kb", 1e3)].into_iter().find(|&(_, size)| bases as f64 >= size)
}

/// Such as "4.6 Mb".
pub fn in_bases(bases: usize) -> String {
    match unit_for(bases) {
        Some((unit, size)) => format!("{:.1} {unit}", bases as f64 / size),
        None => format!("{bases} bases"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_those_of_the_standard_library() {
        // Every value of each half of the word, and both sides of each power of ten.
        let halves = (0..10_000).flat_map(|half| [half, half * 10_000, half * 10_001, half * 9_999]);
        let powers =
            (0..20).map(|exponent| 10_usize.pow(exponent)).flat_map(|power| [power - 1, power, power + 1]);
        for number in halves.chain(powers).chain([usize::MAX]) {
            let mut out = b"x".to_vec();
            put_number(&mut out, number);
            put_column(&mut out, number);
            assert_eq!(String::from_utf8(out).unwrap(), format!("x{number}{number:8}"));
        }
    }
}
