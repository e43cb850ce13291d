//! Demand-driven evaluation, with fixed points.
//!
//! Circular attributes are iterated as in Magnusson and Hedin, "Circular reference attributed
//! grammars" (2007), but one strongly connected component at a time, found as Tarjan finds them
//! while the demands unfold. So what lies outside a cycle is still computed only once.

use std::any::Any;

use super::{Attribute, Fault, FaultKind, Instance, MAX_ROUNDS};
use crate::pass::{MAX_DEPTH, SideTable, descend};
use crate::tree::{Node, NodeId, Tree};

/// The values that attributes have on one tree, as far as they have been asked for.
pub struct Attributes<'t, D = ()> {
    tree: &'t Tree,
    data: &'t D,
    tables: Vec<Table>,
    /// The rules that are running, the latest last.
    demands: Vec<Demand>,
    /// The values that rest on a guess.
    provisional: Vec<Key>,
    next_number: usize,
}

/// The values of one attribute.
struct Table {
    address: usize,
    name: &'static str,
    states: SideTable<State>,
    /// A `SideTable<V>`.
    values: Box<dyn Any>,
}

#[derive(Clone, Copy)]
struct Key {
    table: usize,
    node: NodeId,
}

#[derive(Clone)]
enum State {
    /// Its rule is running, at this position of the demands.
    Running(usize),
    /// Its value holds for this round of the cycle whose head has this number, or a lower one.
    Provisional(usize),
    /// Its value, if it has one, is that of an earlier round.
    Outdated,
    Done,
    Failed(Fault),
}

#[derive(Clone, Copy)]
struct Demand {
    key: Key,
    /// Demands are numbered as they start.
    number: usize,
    /// The lowest number of a demand whose guess this one has used.
    guess: Option<usize>,
    /// Whether a circular attribute changed in this round.
    has_changed: bool,
    /// The position of the last demand for a circular attribute, up to this one.
    last_circular: Option<usize>,
}

impl<'t> Attributes<'t> {
    /// No value yet, for rules that need only the tree.
    pub fn new(tree: &'t Tree) -> Self {
        Self::with_data(tree, &())
    }
}

impl<'t, D> Attributes<'t, D> {
    /// No value yet, for rules that also read `data`, such as the table of names.
    pub fn with_data(tree: &'t Tree, data: &'t D) -> Self {
        Self {
            tree,
            data,
            tables: Vec::new(),
            demands: Vec::new(),
            provisional: Vec::new(),
            next_number: 0,
        }
    }

    /// What [`Self::with_data`] was given.
    pub fn data(&self) -> &'t D {
        self.data
    }

    /// The value of an attribute at a node, or at a typed handle.
    pub fn get<V: Clone + 'static>(
        &mut self,
        attribute: &'static Attribute<V, D>,
        node: impl Into<Node<'t>>,
    ) -> Result<V, Fault> {
        let node = node.into();
        let key = Key { table: self.table(attribute), node: node.id() };
        match self.tables[key.table].states.get(node).cloned() {
            Some(State::Done) => {}
            Some(State::Failed(fault)) => return Err(fault),
            Some(State::Provisional(number)) => self.rest_on(number),
            Some(State::Running(position)) if attribute.circular.is_some() => {
                self.rest_on(self.demands[position].number);
            }
            Some(State::Running(position)) if self.last_circular() < Some(position) => {
                return Err(self
                    .fault(FaultKind::Cycle, self.demands[position..].iter().map(|one| one.key)));
            }
            _ if self.demands.len() >= MAX_DEPTH => {
                return Err(self.fault(FaultKind::TooDeep, [key]));
            }
            // If it is running, a circular attribute lies on its cycle, and will stop this.
            _ => descend(|| self.evaluate(attribute, key))?,
        }
        Ok(self.values::<V>(key)[node].clone())
    }

    fn evaluate<V: 'static>(&mut self, attribute: &Attribute<V, D>, key: Key) -> Result<(), Fault> {
        let node = self.tree.node(key.node);
        let first_provisional = self.provisional.len();
        let mut last_circular = self.last_circular();
        if let Some(circular) = &attribute.circular {
            last_circular = Some(self.demands.len());
            if self.values::<V>(key).get(node).is_none() {
                self.values(key).insert(node, (circular.start)());
            }
        }
        let number = self.next_number;
        self.next_number += 1;
        for _ in 0..MAX_ROUNDS {
            self.set(key, State::Running(self.demands.len()));
            self.demands.push(Demand {
                key,
                number,
                guess: None,
                has_changed: false,
                last_circular,
            });
            let result = (attribute.rule)(self, node);
            let mut demand = self.demands.pop().expect("each rule leaves the demands as they were");
            let value = result.map_err(|fault| self.fail(key, first_provisional, fault))?;
            if let Some(circular) = &attribute.circular {
                demand.has_changed |= !(circular.equal)(&self.values(key)[node], &value);
            }
            self.values(key).insert(node, value);
            match demand.guess {
                Some(outer) if outer < number => {
                    self.set(key, State::Provisional(outer));
                    self.provisional.push(key);
                    self.rest_on(outer);
                    let asker = self.demands.len() - 1;
                    self.demands[asker].has_changed |= demand.has_changed;
                    return Ok(());
                }
                Some(_) if demand.has_changed => self.settle(first_provisional, &State::Outdated),
                _ => {
                    self.settle(first_provisional, &State::Done);
                    self.set(key, State::Done);
                    return Ok(());
                }
            }
        }
        Err(self.fail(key, first_provisional, self.fault(FaultKind::NoFixedPoint, [key])))
    }

    /// Notes that the running rule has used a guess.
    fn rest_on(&mut self, number: usize) {
        if let Some(demand) = self.demands.last_mut() {
            demand.guess = Some(demand.guess.map_or(number, |lowest| lowest.min(number)));
        }
    }

    fn settle(&mut self, first_provisional: usize, state: &State) {
        for key in self.provisional.split_off(first_provisional) {
            self.set(key, state.clone());
        }
    }

    fn fail(&mut self, key: Key, first_provisional: usize, fault: Fault) -> Fault {
        self.settle(first_provisional, &State::Outdated);
        self.set(key, State::Failed(fault.clone()));
        fault
    }

    fn fault(&self, kind: FaultKind, path: impl IntoIterator<Item = Key>) -> Fault {
        let instance = |Key { table, node }| Instance {
            attribute: self.tables[table].name,
            node,
            span: self.tree.node(node).span(),
        };
        Fault { kind, path: path.into_iter().map(instance).collect() }
    }

    fn last_circular(&self) -> Option<usize> {
        self.demands.last()?.last_circular
    }

    fn set(&mut self, key: Key, state: State) {
        self.tables[key.table].states.insert(self.tree.node(key.node), state);
    }

    fn values<V: 'static>(&mut self, key: Key) -> &mut SideTable<V> {
        self.tables[key.table].values.downcast_mut().expect("a table is found by its type too")
    }

    fn table<V: 'static>(&mut self, attribute: &Attribute<V, D>) -> usize {
        let address = std::ptr::from_ref(attribute).addr();
        let is_its = |table: &Table| table.address == address && table.values.is::<SideTable<V>>();
        self.tables.iter().position(is_its).unwrap_or_else(|| {
            let states = SideTable::new(self.tree);
            let values = SideTable::<V>::new(self.tree);
            self.tables.push(Table {
                address,
                name: attribute.name,
                states,
                values: Box::new(values),
            });
            self.tables.len() - 1
        })
    }
}
