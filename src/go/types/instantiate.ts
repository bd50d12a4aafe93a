import { allIdentical } from "./identity.js";
import { NamedType, type Method, type Signature, type Type, type TypeParam } from "./types.js";

export type Substitution = ReadonlyMap<TypeParam, Type>;

export function substitutionOf(params: readonly TypeParam[], args: readonly Type[]): Substitution {
  return new Map(params.flatMap((param, at) => (args[at] ? [[param, args[at]] as const] : [])));
}

export function instantiate(generic: NamedType, typeArgs: readonly Type[]): NamedType {
  const { origin } = generic;
  const isSame = (instance: NamedType): boolean =>
    instance.typeArgs.every((arg, at) => arg === typeArgs[at]) || allIdentical(instance.typeArgs, typeArgs);
  const existing = isSame(origin) ? origin : origin.instances.find(isSame);
  if (existing) return existing;
  const resolve = (): Type => substitute(origin.underlying, substitutionOf(origin.typeParams, typeArgs));
  const instance = new NamedType(origin.name, origin.pkg, origin.typeParams, resolve, origin.decl, {
    origin,
    typeArgs,
  });
  // A library's types outlive a review, and must not keep the reviewed code's types alive.
  if (!origin.pkg.library) origin.instances.push(instance);
  return instance;
}

/** The method declared on `type` itself, with the type's arguments in its signature. */
export function methodOf(type: NamedType, name: string): Method | undefined {
  const method = type.origin.methods.get(name);
  if (!method || type.origin === type) return method;
  let instance = type.methods.get(name);
  if (!instance) {
    const signature = substituteSignature(method.signature, substitutionOf(type.typeParams, type.typeArgs));
    type.methods.set(name, (instance = { ...method, signature, owner: type }));
  }
  return instance;
}

export function substitute(type: Type, map: Substitution): Type {
  const inner = (part: Type): Type => substitute(part, map);
  switch (type.kind) {
    case "typeParam":
      return map.get(type) ?? type;
    case "pointer":
    case "slice":
    case "array":
    case "chan":
      return { ...type, element: inner(type.element) };
    case "map":
      return { ...type, key: inner(type.key), element: inner(type.element) };
    case "func":
      return substituteSignature(type, map);
    case "tuple":
      return { ...type, types: type.types.map(inner) };
    case "union":
      return { ...type, terms: type.terms.map((term) => ({ ...term, type: inner(term.type) })) };
    case "struct":
      return { ...type, fields: type.fields.map((field) => ({ ...field, type: inner(field.type) })) };
    case "interface": {
      const methods = type.methods.map((method) => ({
        ...method,
        signature: substituteSignature(method.signature, map),
      }));
      return methods.length + type.embedded.length === 0
        ? type
        : { ...type, methods, embedded: type.embedded.map(inner) };
    }
    case "named":
      return type.typeArgs.length > 0 ? instantiate(type, type.typeArgs.map(inner)) : type;
    default:
      return type;
  }
}

export function substituteSignature(signature: Signature, map: Substitution): Signature {
  return {
    ...signature,
    typeParams: signature.typeParams.filter((param) => !map.has(param)),
    params: signature.params.map((param) => substitute(param, map)),
    results: signature.results.map((result) => substitute(result, map)),
  };
}
