#!/usr/bin/env node
import { ProgramScript } from './program-script.js';

await new ProgramScript(import.meta.url).load().main(process.argv.slice(2));
