//! A buffer for lines of output, of which there can be billions.
//!
//! Room is made once for each line. A number is then one store of a whole word, of which the next field
//! overwrites what is too much.

use crate::failure::Result;

/// The digits that one word holds, and the width of one of mummer's columns.
const WIDTH: usize = 8;
const FIRST_TOO_WIDE: usize = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; WIDTH]);
const SPACES: u64 = u64::from_le_bytes([b' '; WIDTH]);
/// The buffer grows by this much more than a line needs.
const SPARE_BYTES: usize = 4096;

#[derive(Default)]
pub struct Lines {
    /// The text, and then room.
    bytes: Vec<u8>,
    len: usize,
}

impl Lines {
    pub fn text(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Appends what `write` puts into `room` bytes. A number can touch 7 bytes past its end.
    #[inline(always)]
    pub fn append(&mut self, room: usize, write: impl FnOnce(&mut Line) -> Result<()>) -> Result<()> {
        if self.bytes.len() - self.len < room {
            self.bytes.resize(self.len + room + SPARE_BYTES, 0);
        }
        let mut line = Line { room: &mut self.bytes[self.len..], len: 0 };
        write(&mut line)?;
        self.len += line.len;
        Ok(())
    }
}

/// The methods are inlined, so that the length stays in a register.
pub struct Line<'a> {
    room: &'a mut [u8],
    len: usize,
}

impl Line<'_> {
    /// Appends `count` bytes, which the caller must fill.
    #[inline(always)]
    pub fn extend(&mut self, count: usize) -> &mut [u8] {
        let start = self.len;
        self.len += count;
        &mut self.room[start..self.len]
    }

    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) {
        self.extend(bytes.len()).copy_from_slice(bytes);
    }

    #[inline(always)]
    pub fn put_number(&mut self, number: usize) {
        if number < FIRST_TOO_WIDE {
            self.put_narrow(number);
        } else {
            self.len += write_wide(&mut self.room[self.len..], number);
        }
    }

    /// Puts a number at the right of one of mummer's columns, which a long one widens.
    #[inline(always)]
    pub fn put_column(&mut self, number: usize) {
        if number < FIRST_TOO_WIDE {
            let digits = digits(number);
            let printed = u64::MAX << (8 * leading_zeros(digits));
            self.put(&(digits | (ZEROS & printed) | (SPACES & !printed)).to_le_bytes());
        } else {
            self.put_number(number);
        }
    }

    #[inline(always)]
    fn put_narrow(&mut self, number: usize) {
        let digits = digits(number);
        let skipped = leading_zeros(digits);
        self.put(&((digits | ZEROS) >> (8 * skipped)).to_le_bytes());
        self.len -= skipped;
    }
}

/// Returns the number of digits.
fn write_wide(room: &mut [u8], number: usize) -> usize {
    let mut line = Line { room, len: 0 };
    line.put_number(number / FIRST_TOO_WIDE);
    line.put(&(digits(number % FIRST_TOO_WIDE) | ZEROS).to_le_bytes());
    line.len
}

/// The digits of each number below 10,000, as four bytes of 0 to 9 with the first digit in the lowest byte.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut number = 0;
    while number < 10_000 {
        let digits = [number / 1000, number / 100 % 10, number / 10 % 10, number % 10];
        table[number] =
            u32::from_le_bytes([digits[0] as u8, digits[1] as u8, digits[2] as u8, digits[3] as u8]);
        number += 1;
    }
    table
};

/// The same in eight bytes, for a number below `FIRST_TOO_WIDE`.
#[inline(always)]
fn digits(number: usize) -> u64 {
    u64::from(FOUR_DIGITS[number / 10_000]) | u64::from(FOUR_DIGITS[number % 10_000]) << 32
}

/// The zeros before the first digit that is printed. The last digit always is.
#[inline(always)]
fn leading_zeros(digits: u64) -> usize {
    const LAST_DIGIT: u64 = 1 << 56;
    (digits | LAST_DIGIT).trailing_zeros() as usize / 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_those_of_the_standard_library() {
        // Every value of each half of the word, and both sides of each power of ten.
        let halves = (0..10_000).flat_map(|half| [half, half * 10_000, half * 10_001, half * 9_999]);
        let powers = (0..20).map(|exponent| 10_usize.pow(exponent));
        let (mut lines, mut expected) = (Lines::default(), String::new());
        for number in halves.chain(powers.flat_map(|power| [power - 1, power, power + 1])).chain([usize::MAX])
        {
            let write = |line: &mut Line| {
                line.put_number(number);
                line.put_column(number);
                line.put(b"\n");
                Ok(())
            };
            lines.append(64, write).unwrap();
            expected += &format!("{number}{number:8}\n");
        }
        assert!(lines.text() == expected.as_bytes());
    }
}
