//! A model in Graphviz's DOT language.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use super::Diagram;
use super::scene::Scene;

impl Diagram {
    /// The picture as DOT. A large model is cut off, and the caption says so.
    pub fn dot(&self) -> String {
        let scene = Scene::new(self);
        let mut graph = DiGraph::<String, String>::new();
        for (id, lines) in scene.boxes.iter().enumerate() {
            let root = if id == 0 { ", peripheries=2" } else { "" };
            graph.add_node(format!("label={}{root}", quote(lines)));
        }
        for arrow in &scene.arrows {
            let mut attributes = format!("label={}", quote(std::slice::from_ref(&arrow.label)));
            attributes += if arrow.derived { ", style=dashed, color=gray45" } else { "" };
            attributes += if arrow.both_ways { ", dir=both" } else { "" };
            graph.add_edge(NodeIndex::new(arrow.from), NodeIndex::new(arrow.to), attributes);
        }
        let content = Dot::with_attr_getters(
            &graph,
            &[Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel],
            &|_, edge| edge.weight().clone(),
            &|_, (_, attributes)| attributes.clone(),
        )
        .to_string();
        let caption = quote(&scene.caption);
        format!(
            "digraph model {{\n    label={caption}\n    node [shape=box, style=rounded]\n{content}}}\n"
        )
    }
}

/// Graphviz reads backslashes and HTML entities even in a quoted label.
fn quote(lines: &[String]) -> String {
    let escape =
        |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}
