//! Tells the formats that are not read by their content, and says how to convert them.

use std::path::Path;

/// The number of bytes at the start of a text that its format is told by.
const SAMPLE_BYTES: usize = 64 << 10;

const ROBOT: &str = "convert it with `robot convert --input FILE --output converted.ofn`";
const EXPORT: &str = "save it as plain text";
const REWRITE: &str = "write the problem as .cpdl";

/// Where a signature stands, the signature, the format, and what to do with a `FILE` in it.
const BINARY: &[(usize, &[u8], &str, &str)] = &[
    (0, b"PK\x03\x04", "a zip archive", "unpack it with `unzip FILE`"),
    (0, b"PK\x05\x06", "an empty zip archive", "list it with `unzip -l FILE`"),
    (4, b"1AY&SY", "bzip2", "unpack it with `bzip2 -dk FILE`"),
    (4, b"\x17rE8P\x90", "bzip2", "unpack it with `bzip2 -dk FILE`"),
    (0, b"\xfd7zXZ\0", "xz", "unpack it with `xz -dk FILE`"),
    (0, b"]\0\0\x80\0", "lzma", "unpack it with `xz --format=lzma -dk FILE`"),
    (0, b"\x28\xb5\x2f\xfd", "Zstandard", "unpack it with `zstd -d FILE`"),
    (0, b"\x04\x22\x4d\x18", "LZ4", "unpack it with `lz4 -d FILE`"),
    (0, b"LZIP\x01", "lzip", "unpack it with `lzip -dk FILE`"),
    (0, b"\x1f\x9d", "the output of compress", "unpack it with `uncompress FILE`"),
    (0, b"\x1f\x8b", "gzip inside gzip", "unpack one layer with `gzip -dk FILE`"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it with `7z x FILE`"),
    (0, b"Rar!\x1a\x07", "a RAR archive", "unpack it with `unrar x FILE`"),
    (257, b"ustar\0", "a tar archive", "unpack it with `tar -xf FILE`"),
    (257, b"ustar  \0", "a tar archive", "unpack it with `tar -xf FILE`"),
    (0, b"$HDT\x01", "HDT", "convert it with `hdt2rdf FILE converted.nt`"),
    (0, b"SQLite format 3\0", "an SQLite database", "export the ontology as RDF/XML"),
    (0, b"\xd0\xcf\x11\xe0", "an Office document", EXPORT),
    (0, b"%PDF-1.", "PDF", EXPORT),
    (0, b"%PDF-2.", "PDF", EXPORT),
    (0, b"{\\rtf1", "RTF", EXPORT),
];

/// How the first line that is no comment may start, the format, and what to do.
const TEXTUAL: &[(&[&str], &str, &str)] = &[
    (&["(define-", "(defprim", "(defconcept", "(implies ", "(in-knowledge-base"], "KRSS", ROBOT),
    (&["version https://git-lfs"], "a pointer of Git LFS", "get the file with `git lfs pull`"),
    (&["p cnf "], "DIMACS", REWRITE),
    (&["fof(", "cnf(", "tff(", "thf(", "qmf("], "TPTP", REWRITE),
    (&["(set-logic", "(set-info", "(set-option", "(declare-"], "SMT-LIB", REWRITE),
    (&["sos(formulas)", "usable(formulas)"], "KSP's input", REWRITE),
];

const AS_MODEL: &str = "write the model in SMV";
const VERILOG: &str = "check its assertions with `cpdl verilog FILE --top NAME`";

/// A modelling language's extensions, how any of its lines may start, its name, and what to do.
const MODELS: &[(&[&str], &[&str], &str, &str)] = &[
    (
        &["pml", "promela", "prom", "spin"],
        &["proctype ", "active proctype ", "active [", "mtype =", "mtype {", "never {", "init {"],
        "Promela",
        AS_MODEL,
    ),
    (&["tla"], &["---- MODULE", "EXTENDS ", "VARIABLES ", "VARIABLE "], "TLA+", AS_MODEL),
    (&["v", "sv", "svh", "vh"], &["endmodule"], "Verilog", VERILOG),
    (&["vhd", "vhdl"], &["library ieee;", "end architecture"], "VHDL", "export it as AIGER"),
    (&["blif"], &[".model "], "BLIF", "convert it to AIGER with ABC or Yosys"),
    (&["murphi"], &["startstate", "ruleset "], "Murphi", AS_MODEL),
    (&["als"], &["abstract sig ", "one sig "], "Alloy", AS_MODEL),
    (&["lus"], &["tel;"], "Lustre", AS_MODEL),
    (&["prism", "pm", "nm"], &["dtmc", "ctmc"], "PRISM's language", AS_MODEL),
];

/// Why these bytes are not read, if they are an archive or another known binary format.
pub(crate) fn binary(bytes: &[u8], path: Option<&Path>) -> Option<String> {
    let has =
        |at: usize, signature| bytes.get(at..).is_some_and(|rest| rest.starts_with(signature));
    let &(.., format, advice) = BINARY.iter().find(|&&(at, signature, ..)| has(at, signature))?;
    Some(refusal(format, advice, path))
}

/// Why this text is not read, if it is in a known format. Ask only after a reader has failed.
pub(crate) fn textual(text: &str, path: Option<&Path>) -> Option<String> {
    let end = (0..=text.len().min(SAMPLE_BYTES)).rfind(|&end| text.is_char_boundary(end))?;
    let sample = &text[..end];
    let (format, advice) =
        json(sample).or_else(|| by_lines(sample)).or_else(|| model(sample, path))?;
    Some(refusal(format, advice, path))
}

fn by_lines(sample: &str) -> Option<(&'static str, &'static str)> {
    let lines = || sample.split(['\n', '\r']).map(str::trim);
    let is_comment = |line: &str| {
        matches!(line, "" | "c") || line.starts_with(['#', '!', '%', ';']) || line.starts_with("c ")
    };
    let first = lines().find(|line| !is_comment(line))?;
    let opens = |openings: &[&str]| openings.iter().any(|opening| first.starts_with(opening));
    let &(_, format, advice) = TEXTUAL.iter().find(|(openings, ..)| opens(openings))?;
    Some((format, advice))
}

fn model(sample: &str, path: Option<&Path>) -> Option<(&'static str, &'static str)> {
    let name = path.map(|path| path.to_string_lossy().to_ascii_lowercase()).unwrap_or_default();
    let extension = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.').map(|(_, end)| end);
    let opens = |line: &str, opening: &str| match opening {
        // The rule of dashes before a module has any length.
        "---- MODULE" => line.starts_with("----") && line.contains("MODULE"),
        _ => line.starts_with(opening),
    };
    let lines = || sample.split(['\n', '\r']).map(str::trim);
    let by_name = MODELS.iter().find(|(ends, ..)| extension.is_some_and(|end| ends.contains(&end)));
    let by_content = || {
        let has = |opening: &&str| lines().any(|line| opens(line, opening));
        MODELS.iter().find(|(_, openings, ..)| openings.iter().any(has))
    };
    by_name.or_else(by_content).map(|&(.., format, advice)| (format, advice))
}

fn json(sample: &str) -> Option<(&'static str, &'static str)> {
    let object = sample.trim_start_matches(|c: char| c.is_whitespace() || c == '[');
    let (_, after_key) =
        object.strip_prefix('{')?.trim_start().strip_prefix('"')?.split_once('"')?;
    let has = |words: &[&str]| words.iter().any(|word| sample.contains(word));
    after_key.trim_start().starts_with(':').then(|| match () {
        _ if has(&["\"cpdl-certificate\""]) => {
            ("a certificate in JSON", "name the problem first, and then its certificate")
        }
        _ if has(&["\"@context\"", "\"@id\"", "\"@graph\""]) => {
            ("JSON-LD", "convert it with `riot --syntax=jsonld --output=turtle FILE`")
        }
        _ if has(&["\"graphs\""]) => ("OBO Graphs JSON", ROBOT),
        _ => ("JSON", "if it holds RDF, convert it with `riot --output=turtle FILE`"),
    })
}

fn refusal(format: &str, advice: &str, path: Option<&Path>) -> String {
    // The command is meant to be pasted, so a name that a shell would take apart is left out.
    let is_plain = |name: &&str| {
        !name.starts_with('-') && name.chars().all(|c| c.is_alphanumeric() || "/._-+".contains(c))
    };
    let file = path.and_then(Path::to_str).filter(is_plain).unwrap_or("FILE");
    format!("this looks like {format}, which is not read; {}", advice.replace("FILE", file))
}
