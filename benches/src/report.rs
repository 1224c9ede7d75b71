//! The results: tables to print, and figures for the plots.

#[derive(Default)]
pub struct Report {
    /// Each table's title, header and rows.
    tables: Vec<(&'static str, String, Vec<String>)>,
    /// For each text, nanoseconds a symbol: our index, libsais SA, divsufsort SA, and libsais SA + LCP.
    pub builds: Vec<(&'static str, [f64; 4])>,
    /// For each kind of query, the nanoseconds against the index size.
    pub trades: Vec<Trade>,
}

pub struct Trade {
    pub queries: &'static str,
    /// Bytes a symbol, and nanoseconds.
    pub ours: Vec<(f64, f64)>,
    pub full: (f64, f64),
    pub scan: f64,
}

impl Report {
    pub fn row(&mut self, title: &'static str, cells: &[(&str, String)]) {
        let join = |cells: Vec<&str>| format!("| {} |", cells.join(" | "));
        let row = join(cells.iter().map(|cell| cell.1.as_str()).collect());
        match self.tables.iter_mut().find(|table| table.0 == title) {
            Some(table) => table.2.push(row),
            None => {
                let header = join(cells.iter().map(|cell| cell.0).collect());
                self.tables.push((title, format!("{header}\n{}|", "|---".repeat(cells.len())), vec![row]));
            }
        }
    }

    pub fn print(&self) {
        for (title, header, rows) in &self.tables {
            println!("### {title}\n\n{header}\n{}\n", rows.join("\n"));
        }
    }
}

/// Three significant digits.
pub fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}

fn judged(value: f64, met: bool) -> String {
    if met { figure(value) } else { format!("**{} (missed)**", figure(value)) }
}

pub fn at_least(value: f64, target: f64) -> String {
    judged(value, value >= target)
}

pub fn at_most(value: f64, target: f64) -> String {
    judged(value, value <= target)
}
