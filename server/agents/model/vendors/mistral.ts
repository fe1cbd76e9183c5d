import { anyVendor, type Vendor } from './vendor.js';

/** The rule is in the models' chat template, so it holds whoever serves them. */
export const MISTRAL_MODELS = /(mi[sx]|minis|magis|codes|devs|pix)tral/i;

export const mistral: Vendor = { ...anyVendor, callIds: /^[a-zA-Z0-9]{9}$/ };
