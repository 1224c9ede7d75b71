//! The lengths of runs of bytes of one class. The loops compile to the vector instructions that every CPU has.

use crate::simd::first_clear_lane;

/// The bytes that are tested at once.
const WIDTH: usize = 16;

/// The number of bytes before the first that fails `test`.
#[inline(always)]
fn count_while(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let (vectors, rest) = bytes.as_chunks::<WIDTH>();
    for (index, vector) in vectors.iter().enumerate() {
        let mut passed = [0; WIDTH];
        for lane in 0..WIDTH {
            passed[lane] = if test(vector[lane]) { u8::MAX } else { 0 };
        }
        if let Some(lane) = first_clear_lane(passed) {
            return index * WIDTH + lane;
        }
    }
    vectors.len() * WIDTH + rest.iter().take_while(|&&byte| test(byte)).count()
}

/// A, C, G and T, in either case.
#[inline(always)]
pub(super) fn bases(bytes: &[u8]) -> usize {
    count_while(bytes, |byte| {
        let lower = byte | (b'a' - b'A');
        (lower == b'a') | (lower == b'c') | (lower == b'g') | (lower == b't')
    })
}

/// The characters of ASCII that leave a mark.
#[inline(always)]
pub(super) fn visible(bytes: &[u8]) -> usize {
    count_while(bytes, |byte| byte.is_ascii_graphic())
}

/// Anything but NUL and the white space of ASCII.
#[inline(always)]
pub(super) fn word(bytes: &[u8]) -> usize {
    count_while(bytes, |byte| (byte != 0) & (byte != b' ') & !(b'\t'..=b'\r').contains(&byte))
}

/// Anything but NUL and a line's end.
#[inline(always)]
pub(super) fn line(bytes: &[u8]) -> usize {
    count_while(bytes, |byte| (byte != 0) & (byte != b'\n') & (byte != b'\r'))
}

#[inline(always)]
pub(super) fn digits(bytes: &[u8]) -> usize {
    count_while(bytes, |byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_run_ends_at_the_first_byte_of_another_class() {
        let check = |run: fn(&[u8]) -> usize, member: u8, is_member: fn(&u8) -> bool| {
            for (byte, place) in (0..=u8::MAX).flat_map(|byte| (0..40).map(move |place| (byte, place))) {
                let mut bytes = [member; 40];
                bytes[place] = byte;
                assert_eq!(run(&bytes), bytes.into_iter().take_while(is_member).count(), "{byte} at {place}");
            }
        };
        check(super::bases, b'g', |byte| b"ACGTacgt".contains(byte));
        check(super::visible, b'I', |byte| (b'!'..=b'~').contains(byte));
        check(super::word, b'x', |byte| !b"\0 \t\n\x0b\x0c\r".contains(byte));
        check(super::line, b' ', |byte| !b"\0\n\r".contains(byte));
        check(super::digits, b'7', |byte| b"0123456789".contains(byte));
    }
}
