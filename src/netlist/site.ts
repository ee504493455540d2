import type { Instance, Module } from "./module.js";

/** One place in the hierarchy under the module that is checked. */
export class Site {
  private readonly children = new Map<Instance, Site>();

  constructor(
    readonly module: Module,
    readonly above?: { site: Site; instance: Instance },
  ) {}

  child(instance: Instance): Site {
    let child = this.children.get(instance);
    if (!child) this.children.set(instance, (child = new Site(instance.module, { site: this, instance })));
    return child;
  }

  /** This site and all below it. */
  *all(): Generator<Site> {
    yield this;
    for (const instance of this.module.instances) yield* this.child(instance).all();
  }

  /** The site at the end of a path of instances. */
  along(path: readonly Instance[]): Site {
    return path.reduce<Site>((site, instance) => site.child(instance), this);
  }

  /** Its instance's name from the top, which has none itself. */
  get name(): string {
    return this.above?.site.qualify(this.above.instance.name) ?? "";
  }

  /** A name inside this site, as seen from the top. */
  qualify(name: string): string {
    return this.above ? this.above.site.qualify(`${this.above.instance.name}.${name}`) : name;
  }
}

/** These modules and all below them, each once however often it is used. */
export function hierarchyOf(tops: readonly Module[]): Module[] {
  const modules = new Set(tops);
  for (const { instances } of modules) for (const { module } of instances) modules.add(module);
  return [...modules];
}
