//! The results, as a Markdown table.

use std::fmt;

/// A measured figure, and its unit.
#[derive(Clone, Copy)]
pub struct Figure(pub f64, pub &'static str);

pub fn ms(value: f64) -> Figure {
    Figure(value, "ms")
}

pub fn mb(value: f64) -> Figure {
    Figure(value, "MB")
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = usize::from(self.0 < 100.0) + usize::from(self.0 < 10.0);
        write!(f, "{:.decimals$} {}", self.0, self.1)
    }
}

/// A figure may be at most `factor` times `base`.
pub struct Target {
    pub factor: f64,
    pub base: Figure,
    /// What `base` is.
    pub of: &'static str,
}

pub struct Table {
    rows: Vec<[String; 6]>,
}

impl Default for Table {
    fn default() -> Self {
        let head = ["Measure", "hal", "ty", "Target", "Ratio", "Result"];
        Self { rows: vec![head.map(str::to_owned)] }
    }
}

impl Table {
    /// Adds a row for each target, or one row if there is none.
    pub fn add(&mut self, measure: &str, hal: Figure, ty: Option<Figure>, targets: &[Target]) {
        let ty = ty.map(|ty| ty.to_string()).unwrap_or_default();
        let mut figures = [measure.to_owned(), hal.to_string(), ty];
        let judge = |Target { factor, base, of }: &Target| {
            let ratio = hal.0 / base.0;
            let result = if ratio <= *factor { "met" } else { "MISSED" };
            [format!("{factor} × {of} ({base})"), format!("{ratio:.3}"), result.to_owned()]
        };
        let mut verdicts: Vec<[String; 3]> = targets.iter().map(judge).collect();
        verdicts.resize(targets.len().max(1), Default::default());
        for [target, ratio, result] in verdicts {
            let [measure, hal, ty] = std::mem::take(&mut figures);
            self.rows.push([measure, hal, ty, target, ratio, result]);
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths: [usize; 6] = std::array::from_fn(|column| {
            self.rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
        });
        let rule = widths.map(|width| "-".repeat(width));
        for row in self.rows[..1].iter().chain([&rule]).chain(&self.rows[1..]) {
            row.iter().zip(widths).try_for_each(|(cell, width)| write!(f, "| {cell:width$} "))?;
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{Table, Target, ms};

    #[test]
    fn each_target_is_judged_on_a_row_of_its_own() {
        let mut table = Table::default();
        let half_of = |base: f64| Target { factor: 0.5, base: ms(base), of: "x" };
        table.add("Check", ms(5.0), Some(ms(120.0)), &[half_of(10.0), half_of(9.0)]);
        table.add("Start", ms(12.34), None, &[]);
        let expected = "\
| Measure | hal     | ty     | Target            | Ratio | Result |
| ------- | ------- | ------ | ----------------- | ----- | ------ |
| Check   | 5.00 ms | 120 ms | 0.5 × x (10.0 ms) | 0.500 | met    |
|         |         |        | 0.5 × x (9.00 ms) | 0.556 | MISSED |
| Start   | 12.3 ms |        |                   |       |        |
";
        assert_eq!(table.to_string(), expected);
    }
}
