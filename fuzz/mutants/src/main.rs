//! Rewrites Rust files in place so that each holds all of its mutants, and lists them. The variable
//! `MUTANT` then switches one on, so hundreds of mutants cost one compilation. This is the mutant
//! schemata of Untch, Offutt and Harrold.

use std::error::Error;
use std::fs;

use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, ExprBinary, Item, Lit, Macro, Stmt, Token, UnOp, parse_quote};

struct Mutator {
    file: String,
    count: usize,
}

impl Mutator {
    /// Lists a new mutant, and gives the condition under which it runs.
    fn switch(&mut self, old: &impl ToTokens, new: &impl ToTokens) -> Expr {
        self.count += 1;
        let (number, line) = (self.count, old.span().start().line);
        println!("{number}\t{}:{line}\t{}\t{}", self.file, quote!(#old), quote!(#new));
        parse_quote!(crate::is_mutant(#number))
    }
}

/// A condition with `let` in it cannot stand anywhere else.
fn binds(expr: &Expr) -> bool {
    match expr {
        Expr::Binary(binary) => binds(&binary.left) || binds(&binary.right),
        other => matches!(other, Expr::Let(_)),
    }
}

/// The expressions that may take the place of this one.
fn mutants(expr: &Expr) -> Vec<Expr> {
    match expr {
        _ if binds(expr) => vec![],
        Expr::Binary(ExprBinary { left, op, right, .. }) => {
            // Literals are never 0, so `>=` in the place of `> 0` would change nothing.
            let is_sign = quote!(#right).to_string() == "0";
            let op = match op {
                BinOp::And(_) | BinOp::Or(_) => return vec![*left.clone(), *right.clone()],
                BinOp::Eq(_) | BinOp::Ne(_) => {
                    return vec![parse_quote!(true), parse_quote!(false)];
                }
                BinOp::Lt(_) | BinOp::Gt(_) if is_sign => {
                    return vec![parse_quote!(true), parse_quote!(false)];
                }
                BinOp::Lt(_) => quote!(<=),
                BinOp::Le(_) => quote!(<),
                BinOp::Gt(_) => quote!(>=),
                BinOp::Ge(_) => quote!(>),
                BinOp::Add(_) => quote!(-),
                BinOp::Sub(_) => quote!(+),
                _ => return vec![],
            };
            vec![parse_quote!(#left #op #right)]
        }
        // Twice, and not just the operand, which may be a reference.
        Expr::Unary(unary) => match unary.op {
            UnOp::Neg(_) => vec![parse_quote!(-(#expr))],
            UnOp::Not(_) => vec![parse_quote!(!(#expr))],
            _ => vec![],
        },
        Expr::Lit(literal) if matches!(literal.lit, Lit::Bool(_)) => vec![parse_quote!(!#expr)],
        _ => vec![],
    }
}

impl VisitMut for Mutator {
    fn visit_item_mut(&mut self, item: &mut Item) {
        let is_constant = matches!(item, Item::Fn(function) if function.sig.constness.is_some());
        if matches!(item, Item::Fn(_) | Item::Impl(_)) && !is_constant {
            visit_mut::visit_item_mut(self, item);
        }
    }

    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let original = expr.clone();
        visit_mut::visit_expr_mut(self, expr);
        for mutant in mutants(&original) {
            let is_on = self.switch(&original, &mutant);
            *expr = parse_quote!((if #is_on { #mutant } else { #expr }));
        }
    }

    /// Leaves out each call that is made only for its effect.
    fn visit_block_mut(&mut self, block: &mut Block) {
        for statement in &mut block.stmts {
            let original = statement.clone();
            self.visit_stmt_mut(statement);
            if let Stmt::Expr(Expr::MethodCall(_) | Expr::Call(_) | Expr::Try(_), Some(_)) =
                original
            {
                let is_on = self.switch(&original, &quote!(;));
                *statement = parse_quote!(if !#is_on { #statement });
            }
        }
    }

    /// Mutates the condition of an `ensure!`, and also switches that check off.
    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        if let (true, Ok(mut arguments)) = (call.path.is_ident("ensure"), arguments) {
            let (is_on, condition) = (self.switch(&arguments[0], &true), &mut arguments[0]);
            self.visit_expr_mut(condition);
            *condition = parse_quote!(#is_on || (#condition));
            call.tokens = arguments.into_token_stream();
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut mutator = Mutator { file: String::new(), count: 0 };
    for path in std::env::args().skip(1) {
        let mut file = syn::parse_file(&fs::read_to_string(&path)?)?;
        mutator.file = path.clone();
        mutator.visit_file_mut(&mut file);
        if path.ends_with("lib.rs") {
            file.attrs.push(parse_quote!(#![allow(warnings)]));
            file.items.push(parse_quote! {
                fn is_mutant(number: usize) -> bool {
                    static CHOSEN: std::sync::OnceLock<Option<usize>> = std::sync::OnceLock::new();
                    *CHOSEN.get_or_init(|| std::env::var("MUTANT").ok()?.parse().ok()) == Some(number)
                }
            });
        }
        fs::write(path, file.into_token_stream().to_string())?;
    }
    Ok(())
}
