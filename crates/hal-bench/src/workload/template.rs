//! Fills in a section's template.
//!
//! A line that starts with `* ` is written once for each row of the section, and one that starts
//! with `~ ` likewise but in random order. These holes are filled:
//!
//! | Hole | Becomes |
//! |---|---|
//! | `${n}`, `${N}` | The section's name, and the same with a capital |
//! | `${i}`, `${h}`, `${last}` | The number of this row, of the one before, and of the last |
//! | `${c}`, `${C}` | A word for this row, and the same in capitals |
//! | `${w}`, `${k}`, `${op}`, `${cmp}` | Any word, number, operator or comparison |
//! | `${site}` | A number that the benchmark may edit |
//! | `${step}`, `${test}`, `${fun}` | The name of something in sight that has this [`Role`] |
//! | `${expr:A,B}` | Arithmetic that uses `A`, and perhaps `B` |

use fastrand::Rng;

use super::sections::Role;
use super::{Site, Source};

pub(super) const WORDS: [&str; 32] = [
    "invoice", "parcel", "route", "shift", "ledger", "berth", "crane", "permit", "tender", "quota",
    "roster", "depot", "cargo", "signal", "meter", "lease", "batch", "pallet", "voyage", "toll",
    "refund", "sensor", "valve", "ticket", "margin", "reserve", "canal", "harvest", "furnace",
    "gauge", "wagon", "budget",
];

/// Something that a section may call.
#[derive(Clone)]
pub(super) struct Callee {
    pub role: Role,
    pub name: String,
}

pub(super) struct Filler<'a> {
    pub rng: Rng,
    pub name: &'a str,
    pub rows: usize,
    pub callees: &'a [Callee],
    pub out: &'a mut Source,
}

impl Filler<'_> {
    pub(super) fn fill(&mut self, template: &str) {
        for line in template.lines() {
            let (line, rows) = match line.split_at_checked(2) {
                Some(("* ", rest)) => (rest, (1..=self.rows).collect()),
                Some(("~ ", rest)) => {
                    let mut rows: Vec<usize> = (1..=self.rows).collect();
                    self.rng.shuffle(&mut rows);
                    (rest, rows)
                }
                _ => (line, vec![1]),
            };
            rows.into_iter().for_each(|row| self.line(line, row));
        }
    }

    fn line(&mut self, template: &str, row: usize) {
        // This one may stand inside another hole.
        let template = template.replace("${h}", &(row - 1).to_string());
        let (mut rest, mut line) = (template.as_str(), String::new());
        while let Some((before, after)) = rest.split_once("${")
            && let Some((hole, after)) = after.split_once('}')
        {
            line += before;
            let filling = self.filling(hole, row);
            if hole == "site" {
                let (line, column) = (self.out.lines, line.len());
                self.out.sites.push(Site { line, column, length: filling.len() });
            }
            line += &filling;
            rest = after;
        }
        self.out.push_line(&(line + rest));
    }

    fn filling(&mut self, hole: &str, row: usize) -> String {
        let row_word = WORDS[(self.name.len() * 5 + row) % WORDS.len()];
        match hole {
            "n" => self.name.to_owned(),
            "N" => self.name[..1].to_uppercase() + &self.name[1..],
            "i" => row.to_string(),
            "last" => self.rows.to_string(),
            "c" => row_word.to_owned(),
            "C" => row_word.to_uppercase(),
            "w" => self.any(&WORDS),
            "k" | "site" => self.rng.u32(2..100).to_string(),
            "op" => self.any(&["+", "-", "*"]),
            "cmp" => self.any(&["<", ">", ">="]),
            "step" => self.callee(Role::Step),
            "test" => self.callee(Role::Test),
            "fun" => self.callee(Role::Function),
            _ => {
                let variables = hole.strip_prefix("expr:").expect("a template has known holes");
                self.expression(&variables.split(',').collect::<Vec<_>>())
            }
        }
    }

    fn expression(&mut self, variables: &[&str]) -> String {
        let mut text = variables[0].to_owned();
        for _ in 0..self.rng.usize(1..=2) {
            let (operator, number) = (self.filling("op", 1), self.filling("k", 1));
            text = match self.rng.usize(..5) {
                0 => format!("{}({text})", self.callee(Role::Function)),
                1 => format!("{text} {operator} {}", self.any(variables)),
                2 => format!("({text} {operator} {number}) // 2"),
                _ => format!("{text} {operator} {number}"),
            };
        }
        text
    }

    fn callee(&mut self, role: Role) -> String {
        let fitting = self.callees.iter().filter(|callee| callee.role == role);
        self.any(&fitting.map(|callee| callee.name.as_str()).collect::<Vec<_>>())
    }

    fn any(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].to_owned()
    }
}
