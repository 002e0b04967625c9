//! Chooses what a picture of a model holds: boxes, arrows and a caption.

use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;

use super::{Diagram, counted, shown_name};

const MAX_WORLDS: usize = 30;
const MAX_ARROWS: usize = 80;
const MAX_DERIVED_ARROWS: usize = 30;
const MAX_ATOMS: usize = 16;
const MAX_PROGRAMS: usize = 4;
const MAX_NAME_CHARS: usize = 40;
const LINE_WIDTH: usize = 22;

pub(super) struct Scene {
    /// The lines of text in each world's box, its name first. The root is box 0.
    pub boxes: Vec<Vec<String>>,
    pub arrows: Vec<Arrow>,
    pub caption: Vec<String>,
}

/// All base edges, or all derived edges, from one world to another.
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub derived: bool,
    /// Whether the same edges also run the other way.
    pub both_ways: bool,
}

impl Scene {
    pub fn new(diagram: &Diagram) -> Self {
        let shown = &diagram.worlds[..diagram.worlds.len().min(MAX_WORLDS)];
        let (mut boxes, mut bundles) = (Vec::new(), BTreeMap::<_, Vec<&str>>::new());
        for (from, world) in shown.iter().enumerate() {
            let mut lines = vec![format!("w{from}")];
            lines.extend(wrap(abridge(&world.atoms, MAX_ATOMS)));
            let (inside, outside): (Vec<_>, Vec<_>) =
                world.edges.iter().partition(|edge| edge.to < shown.len());
            if outside.iter().any(|edge| !edge.derived) {
                lines.push("(continues)".to_owned());
            }
            for edge in inside {
                bundles.entry((edge.derived, from, edge.to)).or_default().push(&edge.program);
            }
            boxes.push(lines);
        }
        let mut arrows = Vec::new();
        for (&(derived, from, to), programs) in &bundles {
            let both_ways = from != to && bundles.get(&(derived, to, from)) == Some(programs);
            if !both_ways || from < to {
                let label = abridge(programs, MAX_PROGRAMS).join(", ");
                arrows.push(Arrow { from, to, label, derived, both_ways });
            }
        }
        let mut caption = vec!["double border: the root".to_owned()];
        match arrows.iter().filter(|arrow| arrow.derived).count() {
            0 => {}
            1..=MAX_DERIVED_ARROWS => {
                caption.push("dashed: derived from the inclusions".to_owned())
            }
            _ => {
                arrows.retain(|arrow| !arrow.derived);
                caption.push("the derived edges are too many to draw".to_owned());
            }
        }
        if arrows.len() > MAX_ARROWS {
            caption.push(format!("{} not shown", counted(arrows.len() - MAX_ARROWS, "more arrow")));
            arrows.truncate(MAX_ARROWS);
        }
        caption.extend(diagram.remarks(Some(MAX_WORLDS)));
        Scene { boxes, arrows, caption }
    }
}

fn abridge(names: &[impl AsRef<str>], limit: usize) -> Vec<String> {
    let shorten = |name: &str| match name.char_indices().nth(MAX_NAME_CHARS) {
        Some((cut, _)) => format!("{}…", shown_name(&name[..cut])),
        None => shown_name(name),
    };
    let mut words: Vec<_> = names.iter().take(limit).map(|name| shorten(name.as_ref())).collect();
    words.extend((names.len() > limit).then(|| format!("+{} more", names.len() - limit)));
    words
}

fn wrap(words: Vec<String>) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.width() + word.width() < LINE_WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word),
        }
    }
    lines
}
