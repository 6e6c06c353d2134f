//! `hal explain`.

use hal_ide::Code;

use crate::{Fatal, Status, terminal};

#[derive(clap::Args)]
pub(crate) struct Explain {
    /// A diagnostic's code, such as `unschedulable`. With none, every code is listed
    code: Option<String>,
}

impl Explain {
    pub(super) fn run(self) -> Result<Status, Fatal> {
        let text = match self.code {
            Some(name) => page(Code::from_name(&name).ok_or_else(|| unknown(&name))?),
            None => Code::ALL
                .iter()
                .map(|code| format!("{:<20} {}\n", code.name(), code.summary()))
                .collect(),
        };
        terminal::write(std::io::stdout(), &text)?;
        Ok(Status::Passed)
    }
}

/// Programs are indented instead of fenced, to read well in a terminal.
fn page(code: Code) -> String {
    let mut text = format!("{}[{}]\n\n", code.severity().name(), code.name());
    let mut is_program = false;
    for line in code.explanation().lines() {
        if line.starts_with("```") {
            is_program = !is_program;
        } else {
            text.extend([if is_program && !line.is_empty() { "    " } else { "" }, line, "\n"]);
        }
    }
    text
}

fn unknown(name: &str) -> Fatal {
    let likeness = |code: &&Code| (strsim::jaro_winkler(name, code.name()) * 100.0) as u32;
    let nearest = Code::ALL.iter().max_by_key(likeness).filter(|code| likeness(code) > 80);
    let advice = nearest.map_or("`hal explain` lists them".to_owned(), |code| {
        format!("did you mean `{}`?", code.name())
    });
    Fatal(format!("`{name}` is not a diagnostic code; {advice}"))
}
