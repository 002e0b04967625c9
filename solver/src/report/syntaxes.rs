//! Writes a small ontology in another syntax than the functional one.

use std::io::{self, Write};

use cpdl_formats::Entry;
use cpdl_formats::owl::{self, OutputSyntax};

/// `functional` writes it in the functional syntax, with the entry's caveat as a comment. In RDF the
/// caveat becomes an annotation of the ontology.
pub(super) fn write_as(
    entry: &Entry,
    syntax: OutputSyntax,
    mut output: impl Write,
    functional: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if syntax == OutputSyntax::Functional {
        return functional(&mut output);
    }
    let mut bytes = Vec::new();
    functional(&mut bytes)?;
    let mut text = String::from_utf8(bytes).map_err(io::Error::other)?;
    if let Some(caveat) = entry.caveat() {
        let caveat = caveat.replace('\\', "\\\\").replace('"', "\\\"");
        text = text.replacen(
            "Ontology(",
            &format!("Ontology(Annotation(rdfs:comment \"{caveat}\")"),
            1,
        );
    }
    let loaded = owl::load_text(&text, None, &Default::default()).map_err(io::Error::other)?;
    drop(text);
    loaded.write(syntax, output)
}
