from django.db import migrations

from instruments.search_keys import index_parts, on_postgresql

KEY_PARTS = """
    CREATE OR REPLACE FUNCTION key_parts(key text) RETURNS text[]
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10 AS $$
        SELECT ARRAY(SELECT substr(key, i, n) FROM generate_series(1, length(key)) i, generate_series(1, 3) n)
    $$
"""


class Migration(migrations.Migration):
    dependencies = [("instruments", "0001_initial")]
    operations = [
        on_postgresql(KEY_PARTS),
        index_parts("instruments_customer", "name_key"),
        index_parts("instruments_instrument", "name_key"),
        index_parts("instruments_instrument", "serial_key"),
        index_parts("instruments_referencevehicle", "plate_key"),
    ]
