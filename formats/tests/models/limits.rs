//! No depth overflows the stack, and what is too large is refused.

use cpdl_formats::ReadErrorKind;

use crate::{oracle, smv};

#[test]
fn expressions_and_definitions_nest_without_limit() {
    let depth = 10_000;
    let nested =
        |open: &str, close: &str| format!("{}p{}", open.repeat(depth), close.repeat(depth));
    let chain: String = (0..depth).map(|own| format!("d{own} := d{0} & d{0};", own + 1)).collect();
    for text in [
        format!("INVARSPEC {}", nested("!(!(", "))")),
        format!("INVARSPEC {}", nested("case TRUE : ", "; esac")),
        format!("TRANS {} INVARSPEC p", nested("(", " & p)")),
        format!("DEFINE {chain} d{depth} := p; INVARSPEC d0"),
    ] {
        assert_eq!(
            oracle::answers(&smv(&format!("VAR p : boolean; INVAR p {text}")).unwrap()),
            [true]
        );
    }
    smv(&format!("VAR p : boolean; LTLSPEC {}", nested("X ", ""))).unwrap();
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let modules = |count: usize, body: fn(usize) -> String| {
        let inner: String =
            (0..count).map(|own| format!("MODULE m{own} {} ", body(own + 1))).collect();
        format!("MODULE main VAR a : m0; SPEC TRUE {inner} MODULE m{count}")
    };
    smv(&modules(126, |next| format!("VAR a : m{next};"))).unwrap();
    for text in [
        modules(127, |next| format!("VAR a : m{next};")),
        modules(40, |next| format!("ISA m{next} ISA m{next}")),
        format!("VAR a : {} boolean;", "array 0..0 of ".repeat(65)),
        format!("DEFINE a := {}", "[".repeat(65)),
        "VAR a : array 0..2000000000 of array 0..2000000000 of 0..0;".to_owned(),
        "VAR w : word[65537];".to_owned(),
        "VAR w : word[8192]; INVARSPEC w * w = w".to_owned(),
        "VAR w : word[64]; INVARSPEC toint(w) = 0".to_owned(),
        "VAR n : 0..2000000000; INVARSPEC n * n * n = 0".to_owned(),
        "VAR n : 0..2000000000; e : {a, 1}; INVARSPEC e = (n = 0 ? a : n)".to_owned(),
        "LTLSPEC G [0,2000000000] TRUE".to_owned(),
    ] {
        assert_eq!(smv(&text).unwrap_err().kind(), ReadErrorKind::TooLarge, "{:.80}", text);
    }
}
