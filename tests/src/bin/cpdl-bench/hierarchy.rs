//! Reduces a class hierarchy to a digest of all its entailed pairs, so that two can be compared.

use std::collections::{BTreeMap, BTreeSet};

const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

/// The digest of lines of subclass, tab, superclass.
pub fn of_table(text: &str) -> String {
    digest(text.lines().filter_map(|line| line.split_once('\t')))
}

/// The digest of the `SubClassOf` and `EquivalentClasses` axioms between names in OWL/XML.
pub fn of_owl_xml(text: &str) -> String {
    let (mut pairs, mut classes) = (Vec::new(), Vec::<String>::new());
    for tag in text.split('<') {
        match tag.split(|c: char| c.is_whitespace() || c == '>').next() {
            Some("SubClassOf" | "EquivalentClasses") => classes.clear(),
            Some("Class") => classes.extend(tag.split('"').nth(1).map(full_iri)),
            Some(end @ ("/SubClassOf" | "/EquivalentClasses")) => {
                if end == "/EquivalentClasses" {
                    classes.extend(classes.first().cloned());
                }
                pairs.extend(classes.windows(2).map(|pair| (pair[0].clone(), pair[1].clone())));
            }
            _ => {}
        }
    }
    digest(pairs.iter().map(|(below, above)| (&**below, &**above)))
}

fn full_iri(attribute: &str) -> String {
    match attribute {
        "owl:Thing" => THING.to_owned(),
        "owl:Nothing" => NOTHING.to_owned(),
        _ => attribute.replace("&apos;", "'").replace("&amp;", "&"),
    }
}

fn digest<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let mut parents = BTreeMap::<_, Vec<_>>::new();
    pairs.for_each(|(below, above)| parents.entry(below).or_default().push(above));
    // FNV-1a, because results are kept and the standard hasher may change.
    let (mut count, mut hash) = (0_u64, 0xcbf2_9ce4_8422_2325_u64);
    for &class in parents.keys().filter(|class| ![THING, NOTHING].contains(class)) {
        let (mut ancestors, mut stack) = (BTreeSet::new(), vec![class, THING]);
        while let Some(next) = stack.pop() {
            if ancestors.insert(next) {
                stack.extend(parents.get(next).into_iter().flatten());
            }
        }
        let empty = ancestors.contains(NOTHING);
        ancestors.retain(|&above| if empty { above == NOTHING } else { above != THING });
        for above in ancestors.into_iter().filter(|&above| above != class) {
            count += 1;
            for byte in [class, "\t", above, "\n"].into_iter().flat_map(str::bytes) {
                hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
            }
        }
    }
    format!("{count} pairs #{hash:016x}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn direct_pairs_and_axioms_have_the_digest_of_their_closure() {
        let all = of_table(&format!("a\tb\na\tc\nb\tc\nc\tb\nd\t{NOTHING}\n"));
        let xml = r#"<SubClassOf><Class IRI="a"/><Class IRI="b"/></SubClassOf>
            <SubClassOf><Class IRI="b"/><Class abbreviatedIRI="owl:Thing"/></SubClassOf>
            <EquivalentClasses><Class IRI="b"/><Class IRI="c"/></EquivalentClasses>
            <EquivalentClasses><Class IRI="d"/><Class abbreviatedIRI="owl:Nothing"/></EquivalentClasses>"#;
        assert!(all.starts_with("5 pairs"));
        assert_eq!(of_owl_xml(xml), all);
        assert_ne!(of_table(&format!("b\ta\nb\tc\nc\tb\nd\t{NOTHING}\n")), all);
    }
}
