//! A scene in Graphviz's DOT language.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use super::scene::{Border, Scene};

impl Scene {
    pub fn dot(&self) -> String {
        let mut graph = DiGraph::<String, String>::new();
        for frame in &self.boxes {
            let border = match frame.border {
                Border::Single => "",
                Border::Double => ", peripheries=2",
                Border::Dashed => r#", style="rounded,dashed""#,
            };
            graph.add_node(format!("label={}{border}", quote(&frame.lines)));
        }
        for arrow in &self.arrows {
            let mut attributes = format!("label={}", quote(std::slice::from_ref(&arrow.label)));
            attributes += if arrow.dashed { ", style=dashed, color=gray45" } else { "" };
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
        let (name, caption) = (self.name, quote(&self.caption));
        format!(
            "digraph {name} {{\n    label={caption}\n    node [shape=box, style=rounded]\n{content}}}\n"
        )
    }
}

/// Graphviz reads backslashes and HTML entities even in a quoted label.
fn quote(lines: &[String]) -> String {
    let escape =
        |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}
