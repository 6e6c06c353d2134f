//! Text for the reader, written once and given as both Markdown and plain text.

use text_size::TextRange;

use crate::{Documentation, Hover};

const USUAL_PAGE_BYTES: usize = 256;

/// In prose, text between backticks is code and everything else is shown as it stands.
#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    markdown: String,
    plain: String,
}

impl Page {
    pub(crate) fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    /// One paragraph of prose.
    pub(crate) fn paragraph(&mut self, prose: &str) -> &mut Self {
        self.written(prose, |markdown| push_prose(markdown, prose))
    }

    /// One line of prose that stands out.
    pub(crate) fn heading(&mut self, prose: &str) -> &mut Self {
        self.block(&format!("**{}**", prose_markdown(prose)), prose)
    }

    pub(crate) fn code(&mut self, source: &str) -> &mut Self {
        self.written(source, |markdown| push_fenced(markdown, source, "hal"))
    }

    /// A comment from the source. Blank lines part its paragraphs, and indented lines keep their
    /// layout.
    pub(crate) fn comment(&mut self, comment: &str) -> &mut Self {
        let is_indented = |line: &str| line.starts_with([' ', '\t']);
        if !comment.contains('\n') && !comment.starts_with(char::is_whitespace) {
            return self.paragraph(comment);
        }
        let lines: Vec<&str> = comment.lines().collect();
        let mut blocks = Vec::new();
        for paragraph in lines.split(|line| line.trim().is_empty()) {
            for run in paragraph.chunk_by(|a, b| is_indented(a) == is_indented(b)) {
                let text = run.join("\n");
                let mut block = String::new();
                match is_indented(&text) {
                    true => push_fenced(&mut block, &text, "text"),
                    false => push_prose(&mut block, &text),
                }
                blocks.push(block);
            }
        }
        self.block(&blocks.join("\n\n"), comment)
    }

    /// A line that sets what follows apart from what came before, if anything did.
    pub(crate) fn rule(&mut self) -> &mut Self {
        if self.is_empty() { self } else { self.block("---", "---") }
    }

    /// The header is prose, and each cell of the rows is source text.
    pub(crate) fn table(&mut self, header: &[&str], rows: &[Vec<String>]) -> &mut Self {
        let mut lines: Vec<Vec<&str>> = vec![header.to_vec()];
        lines.extend(rows.iter().map(|row| row.iter().map(String::as_str).collect()));
        let width = |column: usize| {
            let cells = lines.iter().filter_map(|line| line.get(column));
            cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..header.len()).map(width).collect();
        let plain_row = |line: &Vec<&str>| {
            let cells = line.iter().zip(&widths).map(|(cell, width)| pad(cell, *width));
            cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
        };
        let plain: Vec<String> = lines.iter().map(plain_row).collect();

        // Padded by what shows, for editors that hide the backticks but do not draw tables.
        let markdown_row = |line: &[&str], markup: fn(&str) -> String| {
            let cells = line.iter().zip(&widths).map(|(cell, width)| {
                markup(cell) + &" ".repeat(width.saturating_sub(cell.chars().count()))
            });
            format!("| {} |", cells.collect::<Vec<_>>().join(" | "))
        };
        let dashes: String =
            widths.iter().map(|width| format!(":{}|", "-".repeat(width + 1))).collect();
        let mut markdown = vec![markdown_row(header, prose_markdown), format!("|{dashes}")];
        let source = |cell: &str| {
            let mut span = String::new();
            push_code_span(&mut span, cell);
            span.replace('|', "\\|")
        };
        markdown.extend(lines[1..].iter().map(|line| markdown_row(line, source)));
        self.block(&markdown.join("\n"), &plain.join("\n"))
    }

    pub(crate) fn into_hover(self, range: TextRange) -> Option<Hover> {
        let Documentation { markdown, plain } = self.into_documentation()?;
        Some(Hover { range, markdown, plain })
    }

    pub(crate) fn into_documentation(self) -> Option<Documentation> {
        let Self { markdown, plain } = self;
        (!plain.is_empty()).then_some(Documentation { markdown, plain })
    }

    fn block(&mut self, markdown: &str, plain: &str) -> &mut Self {
        self.written(plain, |page| *page += markdown)
    }

    /// A block whose Markdown is written in place: completion makes dozens of pages at a time.
    fn written(&mut self, plain: &str, write_markdown: impl FnOnce(&mut String)) -> &mut Self {
        if plain.is_empty() {
            return self;
        }
        for text in [&mut self.markdown, &mut self.plain] {
            match text.is_empty() {
                true => text.reserve(USUAL_PAGE_BYTES),
                false => *text += "\n\n",
            }
        }
        write_markdown(&mut self.markdown);
        self.plain += plain;
        self
    }
}

fn pad(cell: &str, width: usize) -> String {
    cell.to_owned() + &" ".repeat(width.saturating_sub(cell.chars().count()))
}

fn longest_backtick_run(text: &str) -> usize {
    if !text.contains('`') {
        return 0;
    }
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

fn push_fence(markdown: &mut String, length: usize) {
    (0..length).for_each(|_| markdown.push('`'));
}

fn push_fenced(markdown: &mut String, source: &str, language: &str) {
    let length = longest_backtick_run(source).max(2) + 1;
    push_fence(markdown, length);
    markdown.extend([language, "\n", source, "\n"]);
    push_fence(markdown, length);
}

fn push_code_span(markdown: &mut String, source: &str) {
    if source.is_empty() {
        return;
    }
    let length = longest_backtick_run(source) + 1;
    let space = if length > 1 { " " } else { "" };
    push_fence(markdown, length);
    *markdown += space;
    markdown.extend(source.chars().map(|c| if matches!(c, '\n' | '\r') { ' ' } else { c }));
    *markdown += space;
    push_fence(markdown, length);
}

/// Markdown that shows `prose` as it stands, apart from making code of what lies between backticks.
pub(crate) fn prose_markdown(prose: &str) -> String {
    let mut markdown = String::with_capacity(prose.len() + 8);
    push_prose(&mut markdown, prose);
    markdown
}

/// `markdown` is empty, or at the start of a line.
fn push_prose(markdown: &mut String, prose: &str) {
    let mut rest = prose;
    while let Some((before, after)) = rest.split_once('`') {
        push_escaped(markdown, before);
        match after.split_once('`') {
            // Two spans that touch would read as one longer fence.
            Some((code, after)) if !code.is_empty() && !markdown.ends_with('`') => {
                push_code_span(markdown, code);
                rest = after;
            }
            _ => {
                *markdown += "\\`";
                rest = after;
            }
        }
    }
    push_escaped(markdown, rest);
}

fn push_escaped(markdown: &mut String, text: &str) {
    for c in text.chars() {
        let follows_only = |allowed: fn(char) -> bool| {
            markdown.chars().rev().take_while(|c| *c != '\n').all(allowed)
        };
        let is_markup = match c {
            '\\' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '|' | '~' | '#' | '$' => true,
            '-' | '+' | '=' => follows_only(|c| c == ' '),
            '.' | ')' => follows_only(|c| c == ' ' || c.is_ascii_digit()),
            _ => false,
        };
        if is_markup {
            markdown.push('\\');
        }
        markdown.push(if c == '\r' { ' ' } else { c });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(write: impl FnOnce(&mut Page) -> &mut Page, markdown: &str, plain: &str) {
        let mut page = Page::default();
        write(&mut page);
        assert_eq!((page.markdown.as_str(), page.plain.as_str()), (markdown, plain));
    }

    #[test]
    fn prose_stays_text() {
        for (prose, markdown) in [
            ("Use `a*b` or *c*.", "Use `a*b` or \\*c\\*."),
            ("![x](y) <b>&amp;", "!\\[x\\](y) \\<b\\>\\&amp;"),
            ("# a\n- b\n1. c\n===", "\\# a\n\\- b\n1\\. c\n\\==="),
            ("``` a", "\\`\\`\\` a"),
            ("`a``<b>`", "`a`\\`\\<b\\>\\`"),
        ] {
            check(|page| page.paragraph(prose), markdown, prose);
        }
    }

    #[test]
    fn source_cannot_close_its_fence() {
        check(|page| page.code("a\n```\nb"), "````hal\na\n```\nb\n````", "a\n```\nb");
    }

    #[test]
    fn a_comment_keeps_its_indented_lines() {
        let comment = "Like so:\n  f(*)\n\nDone_";
        check(|page| page.comment(comment), "Like so:\n\n```text\n  f(*)\n```\n\nDone\\_", comment);
    }

    #[test]
    fn a_table_lines_up() {
        let rows = [vec!["Items".to_owned(), "[a|b]".to_owned()]];
        check(
            |page| page.rule().heading("Mode 1").table(&["Name", "Before"], &rows),
            "**Mode 1**\n\n| Name  | Before |\n|:------|:-------|\n| `Items` | `[a\\|b]`  |",
            "Mode 1\n\nName   Before\nItems  [a|b]",
        );
    }
}
