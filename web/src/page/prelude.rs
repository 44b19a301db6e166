//! Leptos's prelude, with signals, memos and effects that take less code.
//!
//! Leptos compiles its machinery afresh for each type of value and each closure. These box both, so that there is
//! one copy of it.

use std::any::Any;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use leptos::html::Div;
use leptos::prelude as leptos_own;
pub use leptos::prelude::*;
use leptos::reactive::signal::guards::WriteGuard;

type Erased = dyn Any + Send + Sync;
type Owned = Box<Erased>;
type Shared = Arc<Erased>;

/// Gives access to a value for as long as it lives.
pub struct Guard<T>(Box<dyn Deref<Target = Owned>>, PhantomData<T>);

/// Tells a signal's readers when it is dropped.
pub struct GuardMut<T>(Box<dyn DerefMut<Target = Owned>>, PhantomData<T>);

/// A memo's value at one moment.
pub struct Snapshot<T>(Shared, PhantomData<T>);

fn typed<T: 'static>(value: &Erased) -> &T {
    value.downcast_ref().expect("a handle has the type of its value")
}

impl<T: 'static> Deref for Guard<T> {
    type Target = T;

    fn deref(&self) -> &T {
        typed(&***self.0)
    }
}

impl<T: 'static> Deref for GuardMut<T> {
    type Target = T;

    fn deref(&self) -> &T {
        typed(&***self.0)
    }
}

impl<T: 'static> DerefMut for GuardMut<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.downcast_mut().expect("a handle has the type of its value")
    }
}

impl<T: 'static> Deref for Snapshot<T> {
    type Target = T;

    fn deref(&self) -> &T {
        typed(&*self.0)
    }
}

pub struct RwSignal<T>(leptos_own::RwSignal<Owned>, PhantomData<fn() -> T>);

impl<T: Send + Sync + 'static> RwSignal<T> {
    pub fn new(value: T) -> Self {
        Self(leptos_own::RwSignal::new(Box::new(value)), PhantomData)
    }

    pub fn set(self, value: T) {
        self.0.set(Box::new(value));
    }

    pub fn write(self) -> GuardMut<T> {
        GuardMut(writing(self.0), PhantomData)
    }

    pub fn update(self, change: impl FnOnce(&mut T)) {
        if !self.0.is_disposed() {
            change(&mut self.write());
        }
    }

    pub fn track(self) {
        self.0.track();
    }

    pub fn read(self) -> Guard<T> {
        self.track();
        self.read_untracked()
    }

    pub fn read_untracked(self) -> Guard<T> {
        Guard(reading(self.0), PhantomData)
    }
}

fn reading(signal: leptos_own::RwSignal<Owned>) -> Box<dyn Deref<Target = Owned>> {
    Box::new(signal.read_untracked())
}

fn writing(signal: leptos_own::RwSignal<Owned>) -> Box<dyn DerefMut<Target = Owned>> {
    let guard = signal.try_write_untracked().expect("the signal is alive, and nothing else reads it");
    Box::new(WriteGuard::new(signal, guard))
}

impl<T: Clone + Send + Sync + 'static> RwSignal<T> {
    pub fn get(self) -> T {
        T::clone(&self.read())
    }

    pub fn get_untracked(self) -> T {
        T::clone(&self.read_untracked())
    }
}

impl<T: Default + Send + Sync + 'static> Default for RwSignal<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

pub struct Memo<T>(leptos_own::Memo<Shared>, PhantomData<fn() -> T>);

impl<T: PartialEq + Send + Sync + 'static> Memo<T> {
    pub fn new(compute: impl Fn(Option<&T>) -> T + Send + Sync + 'static) -> Self {
        let compute = move |before: Option<&Erased>| shared(compute(before.map(typed)));
        Self(memo(Box::new(compute), |one, other| typed::<T>(one) == typed(other)), PhantomData)
    }
}

fn shared<T: Send + Sync + 'static>(value: T) -> Shared {
    Shared::from(Box::new(value) as Owned)
}

type Computation = Box<dyn Fn(Option<&Erased>) -> Shared + Send + Sync>;

fn memo(compute: Computation, is_same: fn(&Erased, &Erased) -> bool) -> leptos_own::Memo<Shared> {
    leptos_own::Memo::new_owning(move |before: Option<Shared>| {
        let now = compute(before.as_deref());
        let is_changed = !before.is_some_and(|before| is_same(&*before, &*now));
        (now, is_changed)
    })
}

impl<T: 'static> Memo<T> {
    pub fn track(self) {
        self.0.track();
    }

    pub fn read(self) -> Snapshot<T> {
        Snapshot(self.0.get(), PhantomData)
    }

    pub fn read_untracked(self) -> Snapshot<T> {
        Snapshot(self.0.get_untracked(), PhantomData)
    }
}

impl<T: Clone + 'static> Memo<T> {
    pub fn get(self) -> T {
        T::clone(&self.read())
    }

    pub fn get_untracked(self) -> T {
        T::clone(&self.read_untracked())
    }
}

impl From<RwSignal<bool>> for Signal<bool> {
    fn from(signal: RwSignal<bool>) -> Self {
        Self::derive(move || signal.get())
    }
}

impl From<Memo<bool>> for Signal<bool> {
    fn from(memo: Memo<bool>) -> Self {
        Self::derive(move || memo.get())
    }
}

impl<T> Clone for RwSignal<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for RwSignal<T> {}

impl<T> Clone for Memo<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Memo<T> {}

/// Runs `act` soon, and again whenever a signal that it has read changes.
pub fn effect(act: impl FnMut() + 'static) {
    fn start(act: Box<dyn FnMut()>) {
        Effect::new(act);
    }
    start(Box::new(act));
}

/// An [`effect`] that is given what its last run returned.
pub fn effect_with_last<T: 'static>(mut act: impl FnMut(Option<T>) -> T + 'static) {
    let mut last = None;
    effect(move || last = Some(act(last.take())));
}

/// Runs `act` whenever a signal that `track` reads changes, and not at first.
pub fn on_change(track: impl Fn() + 'static, act: impl Fn() + 'static) {
    effect_with_last(move |last| {
        track();
        if last.is_some() {
            untrack(&act);
        }
    });
}

/// Runs `act` once, when the element has been made.
pub fn on_load(node: NodeRef<Div>, act: impl FnOnce(web_sys::HtmlDivElement) + 'static) {
    let mut act = Some(act);
    effect(move || {
        if let Some(element) = node.get()
            && let Some(act) = act.take()
        {
            untrack(|| act(element));
        }
    });
}
