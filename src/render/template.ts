import { readdirSync, readFileSync } from 'node:fs';
import Handlebars from 'handlebars';

const PACKAGE_ROOT = new URL('../../', import.meta.url);
const PARTIALS = 'templates/partials/';
const compiled = new Map<string, HandlebarsTemplateDelegate>();
let partials: Record<string, HandlebarsTemplateDelegate> | undefined;

function load(path: string): HandlebarsTemplateDelegate {
  let template = compiled.get(path);
  if (!template) {
    const source = readFileSync(new URL(path, PACKAGE_ROOT), 'utf8').replaceAll('\r\n', '\n');
    template = Handlebars.compile(source, { strict: true, noEscape: true });
    compiled.set(path, template);
  }
  return template;
}

/**
 * Prints a template, named by its path from the package root. An undefined variable is an error
 * and nothing is escaped: the caller quotes text for the language that it lands in.
 */
export function renderTemplate(path: string, view: object): string {
  partials ??= Object.fromEntries(
    readdirSync(new URL(PARTIALS, PACKAGE_ROOT)).map((file) => [
      file.replace(/\.hbs$/, ''),
      load(`${PARTIALS}${file}`),
    ]),
  );
  return load(path)(view, { partials });
}
