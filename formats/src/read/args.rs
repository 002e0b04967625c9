//! The flags that say how to read a problem, so that the solver and the checker read it alike.

use crate::{Format, Logic, ReadOptions};

/// [`ReadOptions`] as command-line flags.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadArgs {
    /// cpdl, intohylo, lwb, pdl, owl, aiger, btor2, smv or ltl [default: by extension, else by content]
    #[arg(long, value_name = "NAME")]
    format: Option<Format>,
    /// K, KD, KT, KB, K4, K5, K45, KD45, S4, S5, ...: for every atomic program
    #[arg(long, value_name = "NAME")]
    logic: Option<Logic>,
    /// One problem of a file that holds several
    #[arg(long, value_name = "N")]
    index: Option<usize>,
    /// For a system: ask only about its first N steps
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    depth: Option<u32>,
    /// Ask whether each cover of a design, or bad state of a circuit, can be reached: sat or unsat
    #[arg(long)]
    cover: bool,
    /// For an SMV model: ask whether every reachable state has a successor
    #[arg(long)]
    deadlock: bool,
    /// Make every warning of the reader an error
    #[arg(long)]
    strict: bool,
    /// The largest file to read, in MiB after decompression [default: 2048]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    max_input: Option<u32>,
    #[cfg(feature = "owl")]
    #[command(flatten)]
    owl: OwlArgs,
}

#[cfg(feature = "owl")]
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Ontologies")]
struct OwlArgs {
    /// Ask whether this class is satisfiable; a prefixed name or a label will do
    #[arg(long, value_name = "IRI")]
    class: Option<String>,
    /// Ask whether the axioms in this file follow
    #[arg(long, value_name = "AXIOMS", conflicts_with = "class")]
    entails: Option<std::path::PathBuf>,
    /// Leave out, and list, the axioms beyond the logic
    #[arg(long)]
    drop_unsupported: bool,
    /// A local copy of an imported ontology; may be repeated
    #[arg(long, value_name = "[IRI=]FILE")]
    import: Vec<crate::owl::Import>,
    /// An XML catalog of imports [default: catalog-v001.xml beside the ontology]
    #[arg(long, value_name = "FILE")]
    catalog: Option<std::path::PathBuf>,
    /// Show labels in this language, such as es or pt-BR, where there is one [default: en]
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
}

impl ReadArgs {
    /// [`options`](Self::options) for a command that shows no statement.
    pub fn options_without_texts(&self) -> ReadOptions {
        let options = self.options();
        ReadOptions {
            #[cfg(feature = "owl")]
            owl: crate::owl::Options { omit_texts: true, ..options.owl },
            ..options
        }
    }

    /// The options that the flags stand for.
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            logic: self.logic,
            index: self.index,
            depth: self.depth.map(|depth| depth as usize),
            cover: self.cover,
            deadlock: self.deadlock,
            strict: self.strict,
            max_input: self.max_input.map(|mib| (mib as usize).saturating_mul(1 << 20)),
            stop: crate::Stop::default(),
            #[cfg(feature = "owl")]
            owl: crate::owl::Options {
                always_compact: false,
                class: self.owl.class.clone(),
                entails: self.owl.entails.clone(),
                drop_unsupported: self.owl.drop_unsupported,
                imports: self.owl.import.clone(),
                catalog: self.owl.catalog.clone(),
                omit_texts: false,
                for_export: false,
                language: self.owl.language.clone(),
            },
        }
    }
}
