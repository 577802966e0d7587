from instruments.models.customer import Contact, Customer
from instruments.models.earlier import EarlierCertificate
from instruments.models.instrument import Instrument
from instruments.models.standard import Standard, StandardCertificate
from instruments.models.upload import Upload
from instruments.models.vehicle import ReferenceVehicle

__all__ = [
    "Contact",
    "Customer",
    "EarlierCertificate",
    "Instrument",
    "ReferenceVehicle",
    "Standard",
    "StandardCertificate",
    "Upload",
]
