//! What a picture holds: boxes, arrows and a caption; and which of them a model gets.

use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;

use super::trace::{self, Moment};
use super::{Diagram, Trace, counted};

const MAX_WORLDS: usize = 30;
const ROOT_FILL: &str = "#dbeafe";
const FILL: &str = "#f5f7fa";
const MAX_ARROWS: usize = 80;
const MAX_DERIVED_ARROWS: usize = 30;
const MAX_ATOMS: usize = 16;
const MAX_VALUES: usize = 6;
const MAX_PROGRAMS: usize = 4;
const MAX_NAME_CHARS: usize = 40;
const LINE_WIDTH: usize = 22;

pub(super) struct Scene {
    /// The graph's identifier in DOT.
    pub name: &'static str,
    pub title: &'static str,
    pub boxes: Vec<Frame>,
    pub arrows: Vec<Arrow>,
    pub caption: Vec<String>,
}

pub(super) struct Frame {
    /// Its text, the heading first.
    pub lines: Vec<String>,
    pub border: Border,
    pub fill: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Border {
    Single,
    Double,
    Dashed,
}

/// In a model: all base edges, or all derived edges, from one world to another.
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub dashed: bool,
    /// Whether the same edges also run the other way.
    pub both_ways: bool,
}

impl Diagram {
    /// The picture as SVG. A large model is cut off, and the caption says so.
    pub fn svg(&self) -> String {
        Scene::of_model(self).svg()
    }

    /// The same picture as DOT.
    pub fn dot(&self) -> String {
        Scene::of_model(self).dot()
    }
}

impl Scene {
    fn of_trace(diagram: &Diagram, trace: &Trace) -> Self {
        let (mut boxes, mut arrows, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        let arrow = |from, to, program: Option<&String>| Arrow {
            from,
            to,
            label: abridge(diagram, program.as_slice(), 1).concat(),
            dashed: program.is_none(),
            both_ways: false,
        };
        for (position, moment) in trace.moments(Some(MAX_WORLDS)).into_iter().enumerate() {
            let values = trace.values(&moment).map(|values| {
                let shown = values.iter().take(MAX_ATOMS).map(|value| cut(value));
                Vec::from_iter(shown.chain(more(values.len(), MAX_ATOMS)))
            });
            let (step, program, lines) = match moment {
                Moment::State(step) => (
                    Some(step),
                    None,
                    wrap(abridge(diagram, &diagram.worlds[step].atoms, MAX_ATOMS)),
                ),
                Moment::Step(step, change) => {
                    let (names, values): (Vec<_>, Vec<_>) = change.literals().unzip();
                    let mut words = abridge(diagram, &names, MAX_ATOMS);
                    let named = words.iter_mut().zip(values).take(MAX_ATOMS);
                    named.filter(|(_, is_set)| !is_set).for_each(|(word, _)| word.insert(0, '~'));
                    (Some(step), Some(&change.program), wrap(words))
                }
                Moment::Gap(count) => (None, None, vec![trace::gap(count)]),
            };
            let (border, fill) = match (step, program) {
                (None, _) => (Border::Dashed, "#ffffff"),
                (Some(_), None) => (Border::Double, ROOT_FILL),
                (Some(_), Some(_)) => (Border::Single, FILL),
            };
            let mark = |step| if trace.loops_from(step) { " (loop)" } else { "" };
            let heading = step.map(|step| format!("step {step}{}", mark(step)));
            let lines = values.unwrap_or(lines);
            boxes.push(Frame { lines: heading.into_iter().chain(lines).collect(), border, fill });
            arrows.extend(position.checked_sub(1).map(|before| arrow(before, position, program)));
            steps.push(step);
        }
        if let Some((program, to)) = &trace.back
            && let Some(position) = steps.iter().position(|&step| step == Some(*to))
        {
            arrows.push(arrow(boxes.len() - 1, position, Some(program)));
        }
        let mut caption = vec![
            format!(
                "double border: all {}",
                if trace.start.is_empty() { "that is true" } else { "values" }
            ),
            "single border: what changes".to_owned(),
        ];
        caption.extend(trace.ending());
        Scene { name: "model", title: "A trace", boxes, arrows, caption }
    }

    fn of_model(diagram: &Diagram) -> Self {
        if let Some(trace) = &diagram.trace {
            return Scene::of_trace(diagram, trace);
        }
        let shown = &diagram.worlds[..diagram.worlds.len().min(MAX_WORLDS)];
        let (mut boxes, mut bundles) = (Vec::new(), BTreeMap::<_, Vec<&str>>::new());
        let mut arrows = Vec::new();
        for (from, world) in shown.iter().enumerate() {
            let mut lines = vec![cut(&diagram.title(from))];
            let mut words = diagram.nominals(world);
            words.extend(abridge(diagram, &world.atoms, MAX_ATOMS));
            lines.extend(wrap(words));
            lines.extend(world.values.iter().take(MAX_VALUES).map(|one| cut(&diagram.value(one))));
            lines.extend(more(world.values.len(), MAX_VALUES));
            let (near, far): (Vec<_>, Vec<_>) =
                world.children.iter().partition(|children| children.of < shown.len());
            arrows.extend(near.into_iter().map(|children| {
                let label = format!("{} ({} new)", cut(&diagram.way_to(children)), children.times);
                Arrow { from, to: children.of, label, dashed: false, both_ways: false }
            }));
            let (inside, outside): (Vec<_>, Vec<_>) =
                world.edges.iter().partition(|edge| edge.to < shown.len());
            if !far.is_empty() || outside.iter().any(|edge| !edge.derived) {
                lines.push("(continues)".to_owned());
            }
            for edge in inside {
                bundles.entry((edge.derived, from, edge.to)).or_default().push(&edge.program);
            }
            let (border, fill) =
                if from == 0 { (Border::Double, ROOT_FILL) } else { (Border::Single, FILL) };
            boxes.push(Frame { lines, border, fill });
        }
        for (&(derived, from, to), programs) in &bundles {
            let both_ways = from != to && bundles.get(&(derived, to, from)) == Some(programs);
            if !both_ways || from < to {
                let label = abridge(diagram, programs, MAX_PROGRAMS).join(", ");
                arrows.push(Arrow { from, to, label, dashed: derived, both_ways });
            }
        }
        let mut caption = vec!["double border: the root".to_owned()];
        match arrows.iter().filter(|arrow| arrow.dashed).count() {
            0 => {}
            1..=MAX_DERIVED_ARROWS => {
                caption.push("dashed: derived from the inclusions".to_owned())
            }
            _ => {
                arrows.retain(|arrow| !arrow.dashed);
                caption.push("the derived edges are too many to draw".to_owned());
            }
        }
        if arrows.len() > MAX_ARROWS {
            caption.push(format!("{} not shown", counted(arrows.len() - MAX_ARROWS, "more arrow")));
            arrows.truncate(MAX_ARROWS);
        }
        caption.extend(diagram.remarks(Some(MAX_WORLDS)));
        let title = if diagram.in_owl { "A model of the ontology" } else { "A Kripke model" };
        Scene { name: "model", title, boxes, arrows, caption }
    }
}

fn abridge(diagram: &Diagram, names: &[impl AsRef<str>], limit: usize) -> Vec<String> {
    let shorten = |name: &str| match name.char_indices().nth(MAX_NAME_CHARS) {
        Some((end, _)) => format!("{}…", diagram.word(&name[..end])),
        None => diagram.word(name),
    };
    let words = names.iter().take(limit).map(|name| shorten(name.as_ref()));
    words.chain(more(names.len(), limit)).collect()
}

fn more(count: usize, limit: usize) -> Option<String> {
    (count > limit).then(|| format!("+{} more", count - limit))
}

fn cut(line: &str) -> String {
    match line.char_indices().nth(MAX_NAME_CHARS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    }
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
