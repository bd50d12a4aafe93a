const SHARED = /\$(\w+)/g;
const namesIn = (code) => [...new Set(Array.from(code.matchAll(SHARED), ([, name]) => name))];
const bare = (code) => code.replaceAll("$", "");

/** How each home spells a shared variable. What keeps its `$` is local to `main`, so functions need it passed. */
export const HOMES = {
  local: (name) => `$${name}`,
  global: (name) => name,
  field: (name) => `$s.${name}`,
};

/** One program's shared variables and top-level declarations. `$s` is its `*service`, which the methods belong to. */
export class Scope {
  declarations = [];
  #variables = { id: { type: "int" }, s: { type: "*service" } };
  #used = new Set();
  #home;
  #workers;

  /** `workers` is Go for their number, unless a variable holds it. */
  constructor(home, workers = "$workers") {
    this.#home = home;
    this.#workers = workers;
  }

  share(variables) {
    Object.assign(this.#variables, variables);
  }

  declare(code) {
    this.declarations.push(code);
  }

  /** Declares a function and returns a call of it. */
  func(name, body) {
    const { params, args, code } = this.#routine(body, []);
    this.declare(`func ${name}(${params}) {\n${code}\n}`);
    return `${name}(${args})`;
  }

  method(name, body) {
    const { params, args, code } = this.#routine(body, ["s"]);
    this.declare(`func (s *service) ${name}(${params}) {\n${code}\n}`);
    return { params, args };
  }

  /** Go for code that runs where the variables were created. */
  resolve(code) {
    return bare(this.#place(code));
  }

  /** Go that creates the variables which all the code so far has used. */
  create(needsService) {
    const fields = ["name string"];
    const values = ['name: "demo"'];
    const statements = [];
    for (const name of this.#used) {
      const { type, initial } = this.#variables[name];
      const placed = initial && this.#place(initial);
      const value = placed && bare(placed);
      if (this.#home === "global") this.declare(value ? `var ${name} = ${value}` : `var ${name} ${type}`);
      else if (this.#home === "local") statements.push(value ? `${name} := ${value}` : `var ${name} ${type}`);
      else {
        fields.push(`${name} ${type}`);
        if (placed?.includes("$")) statements.push(`s.${name} = ${value}`);
        else if (value) values.push(`${name}: ${value}`);
      }
    }
    if (needsService) {
      this.declarations.unshift(`type service struct {\n${fields.join("\n")}\n}`);
      statements.unshift(`s := &service{${values.join(", ")}}`);
    }
    return statements.join("\n");
  }

  #place(code) {
    return code
      .replaceAll("$workers", () => this.#workers)
      .replace(SHARED, (whole, name) => {
        if (name === "id" || name === "s") return whole;
        // What the initial value refers to is created first.
        this.#place(this.#variables[name].initial ?? "");
        this.#used.add(name);
        return HOMES[this.#home](name);
      });
  }

  #routine(body, inScope) {
    let code = this.#place(body);
    const params = [];
    const args = [];
    for (const name of namesIn(code).filter((name) => !inScope.includes(name))) {
      const { type, addressed } = this.#variables[name];
      params.push(`${name} ${addressed ? "*" : ""}${type}`);
      args.push(`${addressed ? "&" : ""}$${name}`);
      if (addressed) code = throughPointer(code, name);
    }
    return { params: params.join(", "), args: args.join(", "), code: bare(code) };
  }
}

/** Go selects from structs and indexes arrays through a pointer; other uses need a `*`, which cancels a `&`. */
const throughPointer = (code, name) =>
  code.replace(new RegExp(`(&?)\\$${name}\\b(?![.[])`, "g"), (_, address) => (address ? name : `*${name}`));
