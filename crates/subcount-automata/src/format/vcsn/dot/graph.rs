//! The grammar of DOT, down to its nodes and its labelled edges.
//!
//! The parsers on crates.io recurse on nested braces or are under the GPL, so this one keeps its own
//! stack. In `a -> {b c} -> d, e` there are three *operands*, and an edge leads from each node of
//! one to each node of the next.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use subcount_core::limits::{Budget, require};
use subcount_core::read::Fault;
use subcount_core::{Limit, Limits};

use super::token::{Scanner, Token, expected_name};

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub(super) context: Option<Token<'a>>,
    /// Each place that names a node, in order.
    pub(super) mentions: Vec<Token<'a>>,
    pub(super) labels: Vec<Token<'a>>,
    pub(super) edges: Vec<Edge>,
}

/// `source` and `target` are indices into the graph's `mentions`, and `label` into its `labels`.
pub(super) struct Edge {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) label: Option<usize>,
    /// Whether the label comes from `edge [label = …]`.
    pub(super) has_default_label: bool,
}

/// The nodes on one side of an arrow.
enum Operand {
    /// A list of nodes, as a range of the graph's `mentions`.
    Mentions(Range<usize>),
    /// An index into the parser's `subgraphs`.
    Subgraph(usize),
}

/// The graph or a subgraph. One that has a name may be opened again within the same parent, and
/// then keeps its nodes and its default.
#[derive(Default)]
struct Subgraph {
    /// The mentions between each of its pairs of braces.
    ranges: Vec<Range<usize>>,
    /// The label of its own `edge [label = …]`.
    default_label: Option<usize>,
}

/// A pair of braces that is still open.
struct Scope {
    subgraph: usize,
    first_mention: usize,
    /// The subgraph's default, or else that of the nearest one round it.
    default_label: Option<usize>,
    /// The operands so far of the current statement, each of which was followed by `->`.
    operands: Vec<Operand>,
}

/// What makes two statements name one edge: its ends, and its `key` unless the graph is strict.
type Identity = (String, String, Option<String>);

struct Parser<'a, 'l> {
    scanner: Scanner<'a>,
    graph: Graph<'a>,
    scopes: Vec<Scope>,
    subgraphs: Vec<Subgraph>,
    /// The subgraph of each parent and name.
    named_subgraphs: HashMap<(usize, String), usize>,
    /// Whether there is at most one edge from a node to another.
    is_strict: bool,
    /// The index and the key of each edge that a later statement can name again.
    known_edges: HashMap<Identity, (usize, Option<String>)>,
    /// Limits the edges and their labels, since `{a b …} -> {c d …}` stands for quadratically many.
    expansion: Budget,
    limits: &'l Limits,
}

impl<'a> Graph<'a> {
    pub(super) fn parse(text: &'a str, limits: &Limits) -> Result<Graph<'a>, Fault> {
        let expansion = Budget::new(limits, Limit::Letters, "writing out these arrows");
        let mut parser = Parser {
            scanner: Scanner(text),
            graph: Graph::default(),
            scopes: Vec::new(),
            subgraphs: Vec::new(),
            named_subgraphs: HashMap::default(),
            is_strict: false,
            known_edges: HashMap::default(),
            expansion: expansion.with_allowance(text.len().saturating_mul(8)),
            limits,
        };
        parser.heading()?;
        while !parser.scopes.is_empty() {
            if let Some(operand) = parser.next_operand()? {
                parser.continue_statement(operand)?;
            }
        }
        parser.scanner.skip_blanks()?;
        if !parser.scanner.0.is_empty() {
            return Err(Fault::new(
                parser.scanner.0,
                "there is more text after the graph",
            ));
        }
        Ok(parser.graph)
    }
}

impl<'a> Parser<'a, '_> {
    fn scope(&mut self) -> &mut Scope {
        self.scopes
            .last_mut()
            .expect("statements are read within braces")
    }

    fn heading(&mut self) -> Result<(), Fault> {
        let mut keyword = self.scanner.next()?;
        if keyword.is("strict") {
            self.is_strict = true;
            keyword = self.scanner.next()?;
        }
        if !keyword.is("digraph") {
            return Err(Fault::new(
                keyword.raw,
                "expected `digraph`: an automaton has arrows",
            ));
        }
        self.open_after_keyword()
    }

    /// Takes a name, if there is one, and a brace.
    fn open_after_keyword(&mut self) -> Result<(), Fault> {
        if self.scanner.eat("{")? {
            return self.open(None);
        }
        let name = self.scanner.name()?;
        if !self.scanner.eat("{")? {
            return Err(Fault::new(self.scanner.0, "expected `{`"));
        }
        self.open(Some(name.text().to_owned()))
    }

    fn open(&mut self, name: Option<String>) -> Result<(), Fault> {
        let parent = self.scopes.last();
        let mut subgraph = self.subgraphs.len();
        if let Some((parent, name)) = parent.zip(name) {
            subgraph = *self
                .named_subgraphs
                .entry((parent.subgraph, name))
                .or_insert(subgraph);
        }
        if subgraph == self.subgraphs.len() {
            self.subgraphs.push(Subgraph::default());
        }
        let inherited = parent.and_then(|parent| parent.default_label);
        self.scopes.push(Scope {
            subgraph,
            first_mention: self.graph.mentions.len(),
            default_label: self.subgraphs[subgraph].default_label.or(inherited),
            operands: Vec::new(),
        });
        require(
            self.limits,
            Limit::Nesting,
            self.scopes.len(),
            "these braces",
        )
        .map_err(|error| Fault::from_error(self.scanner.0, error))
    }

    /// Closes the innermost braces, and returns them as an operand. Returns `None` for the braces
    /// of the graph itself.
    fn close(&mut self) -> Option<Operand> {
        let closed = self.scopes.pop().filter(|_| !self.scopes.is_empty())?;
        let range = closed.first_mention..self.graph.mentions.len();
        self.subgraphs[closed.subgraph].ranges.push(range);
        Some(Operand::Subgraph(closed.subgraph))
    }

    /// Handles the next token. Returns an operand if that token starts a list of nodes or closes a
    /// subgraph.
    fn next_operand(&mut self) -> Result<Option<Operand>, Fault> {
        let follows_arrow = !self.scope().operands.is_empty();
        let token = self.scanner.next()?;
        if token.is("{") {
            self.open(None)?;
        } else if token.is("subgraph") {
            self.open_after_keyword()?;
        } else if follows_arrow {
            return self.nodes(token).map(Some);
        } else if token.is("}") {
            return Ok(self.close());
        } else if !token.is(";") && !token.is(",") && !self.take_attribute_statement(&token)? {
            return self.nodes(token).map(Some);
        }
        Ok(None)
    }

    /// Takes the rest of a statement that sets attributes, if `first` starts one.
    fn take_attribute_statement(&mut self, first: &Token<'a>) -> Result<bool, Fault> {
        let mut context = None;
        if first.is("graph") {
            [context] = self.scanner.attributes(["vcsn_context"])?;
        } else if first.is("node") {
            self.scanner.attributes([])?;
        } else if first.is("edge") {
            if let (Some(label), _) = self.label_and_key()? {
                let scope = self.scope();
                scope.default_label = Some(label);
                let subgraph = scope.subgraph;
                self.subgraphs[subgraph].default_label = Some(label);
            }
        } else if first.is_name() && self.scanner.eat("=")? {
            context = Some(self.scanner.name()?).filter(|_| first.text() == "vcsn_context");
        } else {
            return Ok(false);
        }
        // A subgraph's context serves only if the graph has none.
        if context.is_some() && (self.scopes.len() == 1 || self.graph.context.is_none()) {
            self.graph.context = context;
        }
        Ok(true)
    }

    /// Takes the attributes of an edge.
    fn label_and_key(&mut self) -> Result<(Option<usize>, Option<String>), Fault> {
        let [label, key] = self.scanner.attributes(["label", "key"])?;
        let index = label.is_some().then_some(self.graph.labels.len());
        self.graph.labels.extend(label);
        Ok((index, key.map(|key| key.text().to_owned())))
    }

    /// Takes nodes between commas. A port, as in `0:e`, only says where an arrow is drawn.
    fn nodes(&mut self, mut node: Token<'a>) -> Result<Operand, Fault> {
        let first = self.graph.mentions.len();
        loop {
            if !node.is_name() {
                return Err(expected_name(&node));
            }
            self.graph.mentions.push(node);
            while self.scanner.eat(":")? {
                self.scanner.name()?;
            }
            if !self.scanner.eat(",")? {
                return Ok(Operand::Mentions(first..self.graph.mentions.len()));
            }
            node = self.scanner.next()?;
        }
    }

    /// Takes the `->` after `operand`. If there is none the statement ends, and its edges are
    /// added.
    fn continue_statement(&mut self, operand: Operand) -> Result<(), Fault> {
        self.scope().operands.push(operand);
        if self.scanner.eat("->")? {
            return Ok(());
        }
        let at = self.scanner.0;
        let (own_label, key) = self.label_and_key()?;
        let operands = std::mem::take(&mut self.scope().operands);
        for pair in operands.windows(2) {
            self.connect(&pair[0], &pair[1], own_label, key.as_deref())
                .map_err(|error| Fault::from_error(at, error))?;
        }
        Ok(())
    }

    /// One mention of each node of the operand.
    fn members(&mut self, operand: &Operand) -> subcount_core::Result<Vec<usize>> {
        let ranges = match operand {
            Operand::Mentions(range) => std::slice::from_ref(range),
            Operand::Subgraph(index) => &self.subgraphs[*index].ranges,
        };
        let (mut members, mut seen) = (Vec::new(), HashSet::default());
        for range in ranges {
            self.expansion.spend(1)?;
            for mention in range.clone() {
                let name = self.graph.mentions[mention].text();
                self.expansion.spend(name.len() + 1)?;
                if seen.insert(name) {
                    members.push(mention);
                }
            }
        }
        Ok(members)
    }

    fn connect(
        &mut self,
        sources: &Operand,
        targets: &Operand,
        own_label: Option<usize>,
        key: Option<&str>,
    ) -> subcount_core::Result<()> {
        /// An edge takes about as much memory as this many letters.
        const EDGE: usize = 16;
        let label = own_label.or(self.scope().default_label);
        let label_size = label.map_or(0, |label| self.graph.labels[label].raw.len());
        let (sources, targets) = (self.members(sources)?, self.members(targets)?);
        let count = sources.len().saturating_mul(targets.len());
        self.expansion
            .spend(count.saturating_mul(EDGE + label_size + key.map_or(0, str::len)))?;
        for &source in &sources {
            for &target in &targets {
                let names = [source, target].map(|mention| self.graph.mentions[mention].text());
                self.expansion.spend(names[0].len() + names[1].len())?;
                let edge = Edge {
                    source,
                    target,
                    label,
                    has_default_label: own_label.is_none(),
                };
                self.add_edge(edge, key);
            }
        }
        Ok(())
    }

    /// Adds `edge`, or gives its label to the earlier edge that it names.
    fn add_edge(&mut self, edge: Edge, key: Option<&str>) {
        let Graph {
            edges, mentions, ..
        } = &mut self.graph;
        if !self.is_strict && key.is_none() {
            return edges.push(edge);
        }
        let [source, target] =
            [edge.source, edge.target].map(|end| mentions[end].text().to_owned());
        let key = key.map(str::to_owned);
        let identity = (source, target, key.clone().filter(|_| !self.is_strict));
        let (position, first_key) = self
            .known_edges
            .entry(identity)
            .or_insert((edges.len(), key.clone()));
        // In a strict graph, Graphviz drops a second edge that has a key of its own.
        let names_it = key.is_none() || key == *first_key;
        if *position == edges.len() {
            edges.push(edge);
        } else if names_it && !edge.has_default_label {
            edges[*position] = edge;
        }
    }
}
