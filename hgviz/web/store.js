// This tab's copy of the scene, in IndexedDB. See parts/browser_copy.py for the other half.

const MONTH = 30 * 24 * 3600 * 1000;

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error ?? new Error("refused"));
  });

// A scene with a link never takes the place of one without, to which Back may still lead.
const slot = (tab, linkable) => `${tab} ${linkable ? "linked" : "large"}`;

class Store {
  turn = Promise.resolve();

  constructor() {
    // Streamlit reconnects to a new session in silence, and keeps the old page with its dead buttons.
    const app = document.querySelector("[data-testid=stApp]");
    new MutationObserver(() => {
      const connected = app.dataset.testConnectionState === "CONNECTED";
      for (const part of document.querySelectorAll(".hg-board, .hg-tolerance"))
        part.inert = !connected;
      if (connected) this.post("connected", Date.now());
    }).observe(app, { attributeFilter: ["data-test-connection-state"] });
  }

  async open() {
    // A reload goes on under the same name. A duplicated tab takes a new one, and only reads the old.
    this.inherited = sessionStorage.getItem("hgviz-tab");
    const free = this.inherited && sessionStorage.getItem("hgviz-left");
    this.tab = free ? this.inherited : Math.random().toString(36).slice(2);
    sessionStorage.removeItem("hgviz-left");
    addEventListener("pagehide", () => this.stored && sessionStorage.setItem("hgviz-left", 1));
    addEventListener("pageshow", () => sessionStorage.removeItem("hgviz-left"));
    const request = indexedDB.open("hgviz", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("hypergraphs");
      request.result.createObjectStore("settings").createIndex("time", "time");
    };
    const base = await finished(request);
    const [hypergraphs, settings] = this.tables(base);
    const old = settings.index("time").getAllKeys(IDBKeyRange.upperBound(Date.now() - MONTH));
    for (const key of await finished(old))
      if (!key.startsWith(`${this.inherited} `))
        for (const table of [hypergraphs, settings]) table.delete(key);
    return base;
  }

  tables(base) {
    const transaction = base.transaction(["hypergraphs", "settings"], "readwrite");
    return ["hypergraphs", "settings"].map((name) => transaction.objectStore(name));
  }

  // The scene that was stored last, or the last one without a link.
  async read(large) {
    this.base ??= this.open();
    const tables = this.tables(await this.base);
    const tab = this.stored ? this.tab : (this.inherited ?? this.tab);
    const copy = async (linkable) => {
      const requests = tables.map((table) => finished(table.get(slot(tab, linkable))));
      const [hypergraph, rest] = await Promise.all(requests);
      return rest && { hypergraph, ...rest };
    };
    const copies = await Promise.all((large ? [false] : [false, true]).map(copy));
    return copies.filter(Boolean).sort((a, b) => b.time - a.time)[0];
  }

  async write({ settings, of, linkable }, { hypergraph }) {
    if (of === this.stored?.of && settings === this.stored.settings) return;
    if (!hypergraph) throw new Error("it is too large");
    const tables = this.tables(await this.base);
    const done = finished(tables[0].transaction);
    const key = slot(this.tab, linkable);
    if (of !== this.stored?.of || key !== this.stored.key) tables[0].put(hypergraph, key);
    tables[1].put({ settings, linkable, time: Date.now() }, key);
    await done;
    sessionStorage.setItem("hgviz-tab", this.tab);
    this.stored = { of, settings, key };
    this.report(null);
  }

  report(error) {
    const why =
      error && (error.name === "QuotaExceededError" ? "its storage is full" : "it refuses");
    if (why !== (this.why ?? null)) this.post("failed", why && { why });
    this.why = why;
  }

  async step() {
    const { data, graph } = this;
    if (!data) return;
    if (data.session !== this.session) {
      // A copy that could not be written is older than the page, and must not pass for it.
      const kept = this.why
        ? null
        : await this.read(data.awaited).catch((error) => this.report(error));
      const wanted = kept && !(data.linked && kept.linkable);
      this.session = data.session;
      this.offered = Boolean(wanted || data.awaited);
      if (this.offered) this.post("offer", { session: data.session, ...(wanted && kept) });
    }
    if (this.offered && !data.taken) return;
    if (this.offered) this.post("offer", null);
    this.offered = false;
    if (data.settings && data.of === graph?.of) await this.write(data, graph);
  }

  async forget() {
    for (const table of this.tables(await this.base))
      for (const linkable of [false, true]) table.delete(slot(this.tab, linkable));
    this.stored = null;
  }

  receive(data, post) {
    Object.assign(this, data.session ? { data, post } : { graph: data });
    this.turn = this.turn
      .then(() => this.step())
      .catch((error) => {
        this.report(error);
        return this.forget().catch(() => {});
      });
  }
}

export default function ({ data, setStateValue }) {
  window.hgvizStore ??= new Store();
  window.hgvizStore.receive(data, setStateValue);
}
