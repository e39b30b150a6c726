//! Leads to a place in a text area.

use crate::diagnostic::Span;
use web_sys::HtmlTextAreaElement;

/// In pixels, as in the style sheets.
pub const LINE: i32 = 20;

/// Selects `span`, and brings it into view.
pub fn select(area: &HtmlTextAreaElement, span: Span) {
    let text = area.value();
    let units =
        |text: &str, chars: usize| text.chars().take(chars).map(|c| c.len_utf16() as u32).sum::<u32>();
    let mut lines = text.split('\n');
    let above: u32 = lines
        .by_ref()
        .take((span.line as usize).saturating_sub(1))
        .map(|line| units(line, usize::MAX) + 1)
        .sum();
    let (line, start) = (lines.next().unwrap_or(""), (span.column as usize).saturating_sub(1));
    let end = if span.length == 0 { usize::MAX } else { start + span.length as usize };
    let (start, end) = (above + units(line, start), above + units(line, end));
    // Taking the focus scrolls to the caret, but not to a range.
    let _ = area.set_selection_range(start, start);
    let _ = area.blur();
    let _ = area.focus();
    let _ = area.set_selection_range(start, end);
    let top = span.line as i32 * LINE;
    if !(LINE..area.client_height() - LINE).contains(&(top - area.scroll_top())) {
        area.set_scroll_top(top - area.client_height() / 2);
    }
}
