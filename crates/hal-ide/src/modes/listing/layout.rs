//! Lays scheduled goals out on one line, or on several if they do not fit.

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Deeper goals are not indented further, so that the text stays linear in size.
const MAX_COLUMN: usize = 80;

pub(crate) enum Goal {
    Plain(String),
    /// `prefix( a ; b -> c )`. Each branch comes with the operator before it.
    Bracketed {
        prefix: &'static str,
        branches: Vec<(String, Vec<Goal>)>,
    },
}

pub(super) fn clause(head: &str, goals: &[Goal]) -> String {
    let mut text = format!("{head} :-");
    match on_one_line(goals, WIDTH.saturating_sub(text.len() + 2)) {
        Some(line) => text.extend([" ", &line]),
        None => {
            new_line(&mut text, INDENT);
            write_lines(&mut text, goals, INDENT);
        }
    }
    text + ".\n"
}

pub(crate) fn conjunction(goals: &[Goal]) -> String {
    on_one_line(goals, WIDTH).unwrap_or_else(|| {
        let mut text = String::new();
        write_lines(&mut text, goals, 0);
        text
    })
}

fn on_one_line(goals: &[Goal], width: usize) -> Option<String> {
    let mut line = String::new();
    write_flat(&mut line, goals, width).then_some(line)
}

/// Stops, and says so, once the line is too long.
fn write_flat(line: &mut String, goals: &[Goal], width: usize) -> bool {
    if goals.is_empty() {
        line.push_str("true");
    }
    for (index, goal) in goals.iter().enumerate() {
        line.push_str(if index == 0 { "" } else { ", " });
        match goal {
            Goal::Plain(text) => line.push_str(text),
            Goal::Bracketed { prefix, branches } => {
                line.extend([prefix, "("]);
                for (operator, goals) in branches {
                    line.extend([if operator.is_empty() { "" } else { " " }, operator, " "]);
                    if line.len() > width || !write_flat(line, goals, width) {
                        return false;
                    }
                }
                line.push_str(" )");
            }
        }
        if line.len() > width {
            return false;
        }
    }
    line.len() <= width
}

fn write_lines(text: &mut String, goals: &[Goal], column: usize) {
    if goals.is_empty() {
        text.push_str("true");
    }
    for (index, goal) in goals.iter().enumerate() {
        if index > 0 {
            text.push(',');
            new_line(text, column);
        }
        match (goal, on_one_line(std::slice::from_ref(goal), WIDTH.saturating_sub(column))) {
            (_, Some(line)) => text.push_str(&line),
            (Goal::Plain(line), None) => text.push_str(line),
            (Goal::Bracketed { prefix, branches }, None) => {
                text.extend([prefix, "("]);
                for (operator, goals) in branches {
                    if !operator.is_empty() {
                        new_line(text, column);
                    }
                    text.push_str(&format!(
                        "{operator:<width$} ",
                        width = INDENT - 1 - usize::from(operator.is_empty())
                    ));
                    write_lines(text, goals, (column + INDENT).min(MAX_COLUMN));
                }
                new_line(text, column);
                text.push(')');
            }
        }
    }
}

fn new_line(text: &mut String, column: usize) {
    text.push('\n');
    text.extend(std::iter::repeat_n(' ', column));
}
