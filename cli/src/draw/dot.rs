//! A DOT page. Users' text is only ever a label, never an identifier, and has been through [`text::clipped`].

use super::{Caption, FAINT_INK, INK, text};

/// The caption is wrapped at this many ems.
const CAPTION_WIDTH: f64 = 50.0;

/// A label in quotes. Graphviz reads escapes such as `\N` there, and entities such as `&amp;`.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;"))
}

/// Text inside an HTML-like label, where it reads the escapes too, and trips over a bare `]`.
pub fn html(text: &str) -> String {
    text::xml(text).replace('\\', r"\\").replace(']', "&#93;")
}

/// The whole file, with `body` as its statements.
pub fn page(directed: bool, caption: &Caption, body: &str) -> String {
    let row = |content: String| format!("    <tr><td align=\"left\">{content}</td></tr>\n");
    let mut rows = row(format!(r#"<font point-size="16"><b>{}</b></font>"#, html(&caption.title)));
    for line in caption.notes.iter().flat_map(|note| text::wrapped(note, 1.0, CAPTION_WIDTH)) {
        rows += &row(format!(r#"<font color="{FAINT_INK}">{}</font>"#, html(&line)));
    }
    let kind = if directed { "digraph" } else { "graph" };
    let font = format!(r#"fontname="Helvetica", fontcolor="{INK}""#);
    format!(
        r#"{kind} secateur {{
  graph [bgcolor="white", pad=0.3, {font}, fontsize=11, labelloc="t", labeljust="l"];
  label=<<table border="0" cellspacing="0" cellpadding="2">
{rows}    <tr><td height="10"></td></tr>
  </table>>;
  node [{font}, fontsize=11];
  edge [{font}, fontsize=10];
{body}}}
"#
    )
}
