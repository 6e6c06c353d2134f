//! A diagnostic with its source underlined.

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use hal_ide::{Severity, TextRange};

use super::Finding;
use crate::source::Source;
use crate::terminal::{printable, printable_line};

pub(super) fn render(Finding { diagnostic, source, related_sources }: &Finding) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info | Severity::Hint => Level::INFO,
    };
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.no_name().message(printable(note)));
    let main = level
        .primary_title(printable_line(&diagnostic.title))
        .id(diagnostic.code.name())
        .elements(underlined(source, diagnostic.range, diagnostic.label.as_deref()))
        .elements(notes)
        .elements(diagnostic.help.as_deref().map(|help| Level::HELP.message(printable(help))));
    let related = diagnostic.related.iter().zip(related_sources).map(|(related, source)| {
        let title = Level::NOTE.secondary_title(printable(&related.message));
        title.elements(underlined(source, related.place.range, None))
    });
    let groups: Vec<_> = [main].into_iter().chain(related).collect();
    let rendered = Renderer::styled().render(&groups) + "\n\n";
    rendered.split_inclusive('\n').filter(|line| !is_empty_origin(line)).collect()
}

/// The renderer gives a clipped excerpt a second origin, with nothing in it.
fn is_empty_origin(line: &str) -> bool {
    line.contains(":::") && anstream::adapter::strip_str(line).to_string().trim() == ":::"
}

/// The renderer scans all the text that it is given, so it gets only what is to be shown.
fn underlined(source: &Source, range: TextRange, label: Option<&str>) -> Vec<Element<'static>> {
    let name = printable_line(&source.name);
    if source.is_empty() {
        return vec![Origin::path(name).into()];
    }
    let excerpt = source.excerpt(range);
    let shifted = |offset: usize| printable(&excerpt.text[..offset]).len();
    let marked = shifted(excerpt.marked.start)..shifted(excerpt.marked.end);
    let snippet = Snippet::source(printable(excerpt.text).into_owned())
        .line_start(excerpt.first_line)
        .annotation(AnnotationKind::Primary.span(marked).label(label.map(printable_line)));
    if !excerpt.is_clipped {
        return vec![snippet.path(name).into()];
    }
    let (line, column) = source.position(range.start());
    vec![Origin::path(name).line(line).char_column(column).into(), snippet.into()]
}
