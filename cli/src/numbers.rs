//! Numbers for people, in messages, plots and reports.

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
